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

    /** A row for each slice and a column for each frame, with the label of the palette's highest colour. */
    static Html map(Levels levels, Palette palette, String what, String high) {
        return Html.of(
                """
                <figure class="map"><figcaption>{}, by slice and frame</figcaption>
                <div class="axes"><div class="down"><span>slice {}</span><span>{}</span></div>{}
                <div class="along"><span>frame {}</span><span>{}</span></div></div>{}</figure>""",
                what,
                levels.slices.numbers().getFirst(),
                levels.slices.numbers().getLast(),
                image(levels.map(), palette, "map by slice and frame"),
                levels.frames.numbers().getFirst(),
                levels.frames.numbers().getLast(),
                colourBar(palette, "0", high));
    }

    static Html colourBar(Palette palette, String low, String high) {
        double step = (palette.high() - palette.low()) / (BAR_STEPS - 1);
        Plane ramp = new Plane(BAR_STEPS, 1, i -> palette.low() + i * step);
        return Html.of("<div class=\"bar\">{}{}{}</div>", low, image(ramp, palette, "colour scale"), high);
    }
}
