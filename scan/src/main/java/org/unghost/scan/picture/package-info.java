/** Labelled pictures, drawn without AWT so that they need neither system fonts nor a desktop's libraries. */
package org.unghost.scan.picture;
