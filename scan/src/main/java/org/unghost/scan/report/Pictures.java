package org.unghost.scan.report;

import java.util.Base64;
import java.util.function.BiPredicate;
import org.unghost.scan.picture.Canvas;
import org.unghost.scan.picture.Colour;
import org.unghost.scan.picture.Palette;
import org.unghost.scan.picture.Plane;

/** Pictures that lie within the page. */
final class Pictures {
    private static final int BAR_STEPS = 64;
    private static final Colour NO_VALUE = Colour.of(0x8a8f98);

    private Pictures() {}

    static Html image(Plane plane, Palette palette, String description) {
        return image(plane, palette, description, (_, _) -> true);
    }

    /** Pixels, by column and row, that are not to be shown or have no value are grey. */
    static Html image(Plane plane, Palette palette, String description, BiPredicate<Integer, Integer> shown) {
        Canvas canvas = new Canvas(plane.columns(), plane.rows(), NO_VALUE);
        for (int row = 0; row < plane.rows(); row++) {
            for (int column = 0; column < plane.columns(); column++) {
                if (shown.test(column, row) && !Float.isNaN(plane.at(column, row))) {
                    canvas.set(column, row, palette.at(plane.at(column, row)));
                }
            }
        }
        return Html.of(
                "<img alt=\"{}\" src=\"data:image/png;base64,{}\">",
                description,
                Base64.getEncoder().encodeToString(canvas.png()));
    }

    static Html colourBar(Palette palette, String low, String high) {
        double step = (palette.high() - palette.low()) / (BAR_STEPS - 1);
        Plane ramp = new Plane(BAR_STEPS, 1, i -> palette.low() + i * step);
        return Html.of("<div class=\"bar\">{}{}{}</div>", low, image(ramp, palette, "colour scale"), high);
    }
}
