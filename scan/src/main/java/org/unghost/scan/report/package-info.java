/** The HTML page of {@code correct --report}. It has no script and loads nothing from elsewhere. */
package org.unghost.scan.report;
