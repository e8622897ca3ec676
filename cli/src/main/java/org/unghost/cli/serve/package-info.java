/** The {@code serve} command, and the process around the server. */
package org.unghost.cli.serve;
