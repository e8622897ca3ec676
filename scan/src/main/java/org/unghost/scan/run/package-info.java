/** What lies behind the exported types, for this module and the command line. */
package org.unghost.scan.run;
