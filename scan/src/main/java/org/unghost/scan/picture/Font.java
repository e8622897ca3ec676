package org.unghost.scan.picture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toUnmodifiableMap;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Printable ASCII as pen strokes, which scale to any size. Other characters appear as question marks.
 *
 * @param height of a capital, in pixels
 */
public record Font(double height) {
    private static final double CAPITAL = 14;
    private static final double GAP = 3.4;
    private static final double SPACE = 2.6;
    private static final double PEN = 1.6;
    private static final int ARC_STEPS = 20;
    private static final Map<Integer, Glyph> GLYPHS = read();

    private record Glyph(List<List<Point>> strokes, double width) {}

    /** The width of a line of text, in pixels. */
    public double width(String text) {
        double advances =
                text.codePoints().mapToDouble(code -> glyph(code).width + GAP).sum();
        return Math.max(0, advances - GAP) * scale();
    }

    double penWidth() {
        return Math.max(1, PEN * scale());
    }

    /** The strokes of a text whose baseline starts at a point. */
    List<List<Point>> strokes(String text, Point start) {
        List<List<Point>> strokes = new ArrayList<>();
        double advance = 0;
        for (int code : text.codePoints().toArray()) {
            double left = start.x() + advance * scale();
            for (List<Point> stroke : glyph(code).strokes) {
                strokes.add(stroke.stream()
                        .map(point -> new Point(left + point.x() * scale(), start.y() - point.y() * scale()))
                        .toList());
            }
            advance += glyph(code).width + GAP;
        }
        return strokes;
    }

    private double scale() {
        return height / CAPITAL;
    }

    private static Glyph glyph(int code) {
        return code == ' '
                ? new Glyph(List.of(), SPACE)
                : requireNonNull(GLYPHS.getOrDefault(code, GLYPHS.get((int) '?')));
    }

    private static Map<Integer, Glyph> read() {
        try (InputStream file = requireNonNull(Font.class.getResourceAsStream("font.txt"))) {
            return new String(file.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("//"))
                    .collect(toUnmodifiableMap(line -> line.codePointAt(0), line -> parseGlyph(line.substring(2))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Glyph parseGlyph(String text) {
        List<List<Point>> strokes = Arrays.stream(text.split(" \\| ", -1))
                .map(stroke -> Arrays.stream(stroke.split(" ", -1))
                        .flatMap(Font::parsePointOrArc)
                        .toList())
                .toList();
        return new Glyph(
                strokes,
                strokes.stream()
                        .flatMap(List::stream)
                        .mapToDouble(Point::x)
                        .max()
                        .orElseThrow());
    }

    private static Stream<Point> parsePointOrArc(String text) {
        double[] numbers = Arrays.stream(text.split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        Point centre = new Point(numbers[0], numbers[1]);
        if (numbers.length == 2) {
            return Stream.of(centre);
        }
        return IntStream.rangeClosed(0, ARC_STEPS)
                .mapToDouble(step -> Math.toRadians(numbers[4] + (numbers[5] - numbers[4]) * step / ARC_STEPS))
                .mapToObj(angle -> new Point(
                        centre.x() + numbers[2] * Math.cos(angle), centre.y() + numbers[3] * Math.sin(angle)));
    }
}
