package org.unghost.scan.report;

import java.util.Locale;
import org.unghost.scan.picture.Palette;

/** The part of the page with every image's misfit. */
record FitSection(Levels misfits) {
    /** The limit lies in the middle of the colours, whatever the run. */
    private static final double MAP_RANGE = 2;

    Html html() {
        Palette palette = Palette.heat(MAP_RANGE);
        return Html.of(
                """
                <h2>Fit</h2>
                <p>The highest misfit is <b>{}</b>.</p>
                <p class="note">What the model leaves unexplained beyond the noise. Above 1 an image is in doubt. Unlike
                the ghost level, it takes no regions from the image.</p>{}""",
                String.format(Locale.ROOT, "%.2f", misfits.highest()),
                misfits.slices.count() * misfits.frames.count() > 1
                        ? Html.of(
                                "<div class=\"charts\">{}</div>", Pictures.map(misfits, palette, "Misfit", "2 or more"))
                        : Html.EMPTY);
    }
}
