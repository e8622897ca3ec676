/** What the command line needs to study the methods: exported to it alone, and no part of the library's API. */
package org.unghost.solver.study;
