/** The MRD streaming service: connections, their limits, and what clients may set. */
package org.unghost.server;
