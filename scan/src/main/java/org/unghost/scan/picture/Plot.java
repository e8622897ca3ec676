package org.unghost.scan.picture;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Lines over two linear axes, for a white canvas. */
public final class Plot {
    /** A curve. One that has a name appears in the legend. */
    public record Line(String name, List<Point> points, double penWidth, Colour colour) {}

    private static final Font TITLE = new Font(13);
    private static final Font LABEL = new Font(10);
    private static final Colour GRID = Colour.of(0xdfe2e6);
    private static final Colour INK = Colour.of(0x333840);

    private final String title;
    private final String xLabel;
    private final List<Line> lines = new ArrayList<>();

    public Plot(String title, String xLabel) {
        this.title = title;
        this.xLabel = xLabel;
    }

    /** Adds a line on top of the earlier ones. */
    public Plot line(Line line) {
        lines.add(line);
        return this;
    }

    /** Fills a box, labels and all. */
    public void draw(Canvas canvas, Canvas.Box box) {
        Canvas.Box inner = new Canvas.Box(box.left() + 60, box.top() + 36, box.width() - 80, box.height() - 90);
        Axes axes = new Axes(inner, Scale.linear(range(Point::x)), Scale.linear(range(Point::y)));
        double middle = inner.left() + inner.width() / 2.0;
        canvas.centredText(title, new Point(middle, inner.top() - 14), TITLE, Colour.BLACK);
        canvas.centredText(xLabel, new Point(middle, inner.top() + inner.height() + 38), LABEL, INK);
        axes.draw(canvas);
        double baseline = inner.top() + 20;
        for (Line line : lines) {
            canvas.line(line.points().stream().map(axes::place).toList(), line.penWidth(), line.colour());
            if (!line.name().isEmpty()) {
                List<Point> sample = List.of(new Point(middle, baseline - 4), new Point(middle + 20, baseline - 4));
                canvas.line(sample, line.penWidth(), line.colour());
                canvas.text(line.name(), new Point(middle + 28, baseline), LABEL, INK);
                baseline += 18;
            }
        }
    }

    private DoubleSummaryStatistics range(ToDoubleFunction<Point> coordinate) {
        return lines.stream()
                .flatMap(line -> line.points().stream())
                .mapToDouble(coordinate)
                .summaryStatistics();
    }

    private record Axes(Canvas.Box box, Scale x, Scale y) {
        Point place(Point value) {
            return new Point(
                    box.left() + box.width() * x.share(value.x()), box.top() + box.height() * (1 - y.share(value.y())));
        }

        void draw(Canvas canvas) {
            for (double tick : x.ticks()) {
                double across = place(new Point(tick, 0)).x();
                canvas.fill(new Canvas.Box((int) across, box.top(), 1, box.height()), GRID);
                canvas.centredText(label(tick), new Point(across, box.top() + box.height() + 18), LABEL, INK);
            }
            for (double tick : y.ticks()) {
                double down = place(new Point(0, tick)).y();
                canvas.fill(new Canvas.Box(box.left(), (int) down, box.width(), 1), GRID);
                canvas.text(label(tick), new Point(box.left() - 8 - LABEL.width(label(tick)), down + 5), LABEL, INK);
            }
        }

        private static String label(double tick) {
            return new BigDecimal(tick, new MathContext(4)).stripTrailingZeros().toPlainString();
        }
    }
}
