/** Writers of images and their sidecars. */
package org.unghost.io.image;
