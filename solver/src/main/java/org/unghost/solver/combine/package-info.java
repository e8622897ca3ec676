/** From the images of all coils and groups to one, and the ghost that is left in it. */
package org.unghost.solver.combine;
