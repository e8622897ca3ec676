/** Finds the shared libraries, and loads them apart from any that the host uses. */
package org.unghost.bindings.loader;
