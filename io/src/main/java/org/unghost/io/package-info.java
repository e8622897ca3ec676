/** Opens an input file of any format, and bounds the sizes that it may claim. */
package org.unghost.io;
