/** The raw calls, as jextract writes them. They check nothing; {@code native/regenerate} rewrites them. */
package org.unghost.bindings.generated;
