/** Times the server over loopback, beside the correction of a file. */
package org.unghost.jmh.server;
