/** Takes a scan's corrected images to files, sidecars, the report and the caller's listeners. */
package org.unghost.scan.output;
