/** The reader of Siemens' raw data files. */
package org.unghost.io.twix;
