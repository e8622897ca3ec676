/** ISMRMRD's header and acquisitions, and the messages of its streaming protocol. */
package org.unghost.io.mrd;
