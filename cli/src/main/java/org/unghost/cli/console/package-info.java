/** What commands print besides their results: progress and failures. */
package org.unghost.cli.console;
