package org.unghost.cli.simulate;

import org.unghost.scan.picture.Canvas;
import org.unghost.scan.picture.Colour;
import org.unghost.scan.picture.Font;
import org.unghost.scan.picture.Palette;
import org.unghost.scan.picture.Plane;
import org.unghost.scan.picture.Point;

/** Before, after and the truth side by side, and below them the same brightened. */
final class DemoPicture {
    private static final int TILE = 384;
    private static final int GAP = 16;
    private static final int UPPER_ROW = 140;
    private static final int LOWER_ROW = UPPER_ROW + TILE + 52;
    private static final int BRIGHTENING = 10;
    private static final Font TITLE = new Font(18);
    private static final Font CAPTION = new Font(13);
    private static final Colour PALE = Colour.of(0xd0d4da);

    private final Canvas canvas = new Canvas(3 * TILE + 4 * GAP, LOWER_ROW + TILE + GAP, Colour.of(0x1d2026));
    private final double white;

    private DemoPicture(double white) {
        this.white = white;
    }

    static Canvas of(DemoOutcome outcome) {
        Plane truth = outcome.truth();
        DemoPicture picture = new DemoPicture(truth.bright());
        picture.line(
                38, "A Nyquist ghost is a copy of the head, shifted by half the image. unghost removes it.", TITLE);
        picture.column(
                0,
                new Heading("Before", 0xff9d6e, "uncorrected: " + figures(outcome.before())),
                outcome.before().magnitude());
        picture.column(
                1,
                new Heading("After", 0x7fdca4, figures(outcome.after())),
                outcome.after().magnitude());
        picture.column(2, new Heading("Truth", 0xffffff, "the simulated head, without noise"), truth);
        picture.line(
                LOWER_ROW - 14, "The same images " + BRIGHTENING + " times brighter, to show faint ghosts", CAPTION);
        return picture.canvas;
    }

    private record Heading(String title, int rgb, String caption) {}

    private static String figures(DemoOutcome.Stage stage) {
        return "ghost " + stage.ghost() + ", error " + stage.error();
    }

    private void line(int baseline, String text, Font font) {
        canvas.centredText(text, new Point(1.5 * TILE + 2 * GAP, baseline), font, PALE);
    }

    private void column(int index, Heading heading, Plane image) {
        int left = GAP + index * (TILE + GAP);
        double middle = left + TILE / 2.0;
        canvas.centredText(heading.title, new Point(middle, UPPER_ROW - 42), new Font(24), Colour.of(heading.rgb));
        canvas.centredText(heading.caption, new Point(middle, UPPER_ROW - 14), CAPTION, PALE);
        canvas.image(new Canvas.Box(left, UPPER_ROW, TILE, TILE), image, Palette.grey(white));
        canvas.image(new Canvas.Box(left, LOWER_ROW, TILE, TILE), image, Palette.grey(white / BRIGHTENING));
    }
}
