package org.unghost.scan.picture;

/** A place on a canvas, in pixels from its top left corner. */
public record Point(double x, double y) {
    double distanceToSegment(Point from, Point to) {
        double dx = to.x - from.x;
        double dy = to.y - from.y;
        double squaredLength = dx * dx + dy * dy;
        double along =
                squaredLength == 0 ? 0 : Math.clamp(((x - from.x) * dx + (y - from.y) * dy) / squaredLength, 0, 1);
        return Math.hypot(x - from.x - along * dx, y - from.y - along * dy);
    }
}
