/** A scanner's readouts and protocol, alike for every format. */
package org.unghost.io.raw;
