/** Finds, unpacks and loads the shared libraries. */
package org.unghost.bindings.loader;
