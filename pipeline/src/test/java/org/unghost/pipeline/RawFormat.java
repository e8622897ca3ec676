package org.unghost.pipeline;

import java.nio.file.Path;

/** The scanner formats that tests write. */
enum RawFormat {
    VB,
    VD,
    ISMRMRD;

    byte[] bytes(Measurement scan) {
        return switch (this) {
            case VB -> TwixWriter.vb(scan);
            case VD -> TwixWriter.vd(scan);
            case ISMRMRD -> IsmrmrdWriter.file(scan);
        };
    }

    Path write(Path folder, Measurement scan) {
        return Fixtures.write(folder, bytes(scan));
    }
}
