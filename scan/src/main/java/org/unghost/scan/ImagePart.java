package org.unghost.scan;

/** What a file keeps of a complex pixel. */
public enum ImagePart {
    /** Its absolute value. */
    MAGNITUDE,
    /** Its angle in radians. */
    PHASE,
    /** All of it. */
    COMPLEX
}
