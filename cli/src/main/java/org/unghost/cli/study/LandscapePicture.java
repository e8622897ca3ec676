package org.unghost.cli.study;

import java.util.List;
import java.util.stream.IntStream;
import org.unghost.scan.picture.Canvas;
import org.unghost.scan.picture.Colour;
import org.unghost.scan.picture.Font;
import org.unghost.scan.picture.Plot;
import org.unghost.scan.picture.Point;
import org.unghost.solver.study.Landscape;

/** The paper's Figs. 2 and 3, with a row for each matrix. */
public final class LandscapePicture {
    private static final int WIDTH = 340;
    private static final int HEIGHT = 290;
    private static final int HEADING = 70;
    private static final Colour BLUE = Colour.of(0x2f6db5);
    private static final Colour ORANGE = Colour.of(0xf5b063);

    private LandscapePicture() {}

    public static Canvas of(String name, List<Landscape> landscapes) {
        Canvas canvas =
                new Canvas((1 + Cost.values().length) * WIDTH, HEADING + landscapes.size() * HEIGHT, Colour.WHITE);
        canvas.text(
                name + ": low rank alone cannot tell an image from its shifted copy",
                new Point(16, 30),
                new Font(16),
                Colour.BLACK);
        canvas.text(
                "Unmeasured lines are multiplied by 1 - 2 alpha: 0 is the true image, 0.5 zero filling, and 1 the image"
                        + " moved by half the field of view.",
                new Point(16, 54),
                new Font(12),
                Colour.BLACK);
        for (int row = 0; row < landscapes.size(); row++) {
            Landscape landscape = landscapes.get(row);
            int top = HEADING + row * HEIGHT;
            new Plot(landscape.matrix() + " matrix: singular values", "index; rank " + landscape.rank())
                    .line(new Plot.Line("true image", leading(landscape.spectrum(), landscape.rank()), 6, ORANGE))
                    .line(new Plot.Line("moved image", leading(landscape.movedSpectrum(), landscape.rank()), 1.5, BLUE))
                    .draw(canvas, new Canvas.Box(0, top, WIDTH, HEIGHT));
            int left = WIDTH;
            for (Cost cost : Cost.values()) {
                List<Point> points = landscape.costs().stream()
                        .map(at -> new Point(at.alpha(), cost.of(at)))
                        .toList();
                new Plot(landscape.matrix() + " matrix: " + cost.title(), "alpha")
                        .line(new Plot.Line("", points, 2, BLUE))
                        .draw(canvas, new Canvas.Box(left, top, WIDTH, HEIGHT));
                left += WIDTH;
            }
        }
        return canvas;
    }

    /** Beyond three times the rank a spectrum is flat. */
    private static List<Point> leading(List<Double> spectrum, int rank) {
        return IntStream.range(0, Math.min(spectrum.size(), 3 * rank))
                .mapToObj(i -> new Point(i + 1, spectrum.get(i)))
                .toList();
    }
}
