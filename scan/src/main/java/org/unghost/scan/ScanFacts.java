package org.unghost.scan;

import java.util.List;
import java.util.Optional;
import java.util.SequencedMap;

/** What a file holds, as {@code unghost info} prints it. Only the library implements this interface; later releases may add methods. */
public interface ScanFacts {
    /** {@return what could be told, in words for people} It never quotes the file's header. Names and wording may change. */
    SequencedMap<String, String> byName();

    /** {@return what a user should know, as sentences} */
    List<String> warnings();

    /** {@return why the scan cannot be corrected as it is, with the remedy} */
    Optional<String> refusal();

    /** {@return whether it comes with a calibration scan} */
    boolean isCalibrated();
}
