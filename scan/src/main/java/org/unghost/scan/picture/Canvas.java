package org.unghost.scan.picture;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.unghost.io.image.Png;

/** A colour picture to draw on. What falls outside it is left out. */
public final class Canvas {
    /** A rectangle of whole pixels. */
    public record Box(int left, int top, int width, int height) {}

    private final int width;
    private final int height;
    private final byte[] rgb;

    public Canvas(int width, int height, Colour background) {
        this.width = width;
        this.height = height;
        rgb = new byte[3 * width * height];
        fill(new Box(0, 0, width, height), background);
    }

    public void fill(Box box, Colour colour) {
        for (int y = 0; y < box.height; y++) {
            for (int x = 0; x < box.width; x++) {
                set(box.left + x, box.top + y, colour);
            }
        }
    }

    /** Stretches a plane over a box, first row at the top, without smoothing: its pixels stay visible as such. */
    public void image(Box box, Plane plane, Palette palette) {
        for (int y = 0; y < box.height; y++) {
            for (int x = 0; x < box.width; x++) {
                float value = plane.at(x * plane.columns() / box.width, y * plane.rows() / box.height);
                set(box.left + x, box.top + y, palette.at(value));
            }
        }
    }

    /** Joins points with a smooth-edged line. */
    public void line(List<Point> points, double penWidth, Colour colour) {
        stroke(List.of(points), penWidth, colour);
    }

    /** Writes a line of text whose baseline starts at a point. */
    public void text(String text, Point start, Font font, Colour colour) {
        stroke(font.strokes(text, start), font.penWidth(), colour);
    }

    /** Writes a line of text with the middle of its baseline at a point. */
    public void centredText(String text, Point middle, Font font, Colour colour) {
        text(text, new Point(middle.x() - font.width(text) / 2, middle.y()), font, colour);
    }

    public Colour at(int x, int y) {
        int at = 3 * (y * width + x);
        return new Colour(rgb[at] & 0xff, rgb[at + 1] & 0xff, rgb[at + 2] & 0xff);
    }

    public void set(int x, int y, Colour colour) {
        if (x >= 0 && x < width && y >= 0 && y < height) {
            int at = 3 * (y * width + x);
            rgb[at] = (byte) colour.red();
            rgb[at + 1] = (byte) colour.green();
            rgb[at + 2] = (byte) colour.blue();
        }
    }

    public byte[] png() {
        return Png.colour(width, height, rgb);
    }

    /** Each pixel is inked once, by its nearest segment, or joints would come out darker. */
    private void stroke(List<List<Point>> strokes, double penWidth, Colour colour) {
        Map<Integer, Double> coverage = new HashMap<>();
        for (List<Point> points : strokes) {
            for (int i = 0; i < points.size(); i++) {
                cover(points.get(Math.max(0, i - 1)), points.get(i), penWidth / 2 + 0.5, coverage);
            }
        }
        coverage.forEach((pixel, share) -> set(
                pixel % width, pixel / width, at(pixel % width, pixel / width).towards(colour, share)));
    }

    private void cover(Point from, Point to, double reach, Map<Integer, Double> coverage) {
        int left = (int) Math.max(0, Math.min(from.x(), to.x()) - reach);
        int right = (int) Math.min(width - 1, Math.max(from.x(), to.x()) + reach);
        int top = (int) Math.max(0, Math.min(from.y(), to.y()) - reach);
        int bottom = (int) Math.min(height - 1, Math.max(from.y(), to.y()) + reach);
        for (int y = top; y <= bottom; y++) {
            for (int x = left; x <= right; x++) {
                double share = reach - new Point(x + 0.5, y + 0.5).distanceToSegment(from, to);
                if (share > 0) {
                    coverage.merge(y * width + x, Math.min(1, share), Math::max);
                }
            }
        }
    }
}
