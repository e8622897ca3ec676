package org.unghost.scan.report;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.unghost.scan.picture.Point;
import org.unghost.scan.picture.Scale;

/** A line chart in SVG, over whole numbers such as steps or frames. */
final class Chart {
    private static final double LEFT = 58;
    private static final double RIGHT = 346;
    private static final double TOP = 10;
    private static final double BOTTOM = 180;
    private static final int MOST_DOTS = 32;
    private static final int MOST_POINTS = 512;

    /** How values are spread over the height. */
    enum Spread {
        LINEAR,
        LOGARITHMIC
    }

    /** The style sheet colours a line by its name. */
    private record Line(String name, List<Point> points) {}

    private record Mark(int x, String label) {}

    private final String title;
    private final String xLabel;
    private final Spread spread;
    private final List<Line> lines = new ArrayList<>();
    private final List<Mark> marks = new ArrayList<>();

    Chart(String title, String xLabel, Spread spread) {
        this.title = title;
        this.xLabel = xLabel;
        this.spread = spread;
    }

    /** Adds a line, without the points that this chart cannot show. */
    Chart line(String name, List<Point> points) {
        int step = Math.max(1, Math.ceilDiv(points.size(), MOST_POINTS));
        List<Point> shown = IntStream.iterate(0, i -> i < points.size(), i -> i + step)
                .mapToObj(points::get)
                .filter(point -> Double.isFinite(point.y()) && (spread != Spread.LOGARITHMIC || point.y() > 0))
                .toList();
        if (!shown.isEmpty()) {
            lines.add(new Line(name, shown));
        }
        return this;
    }

    /** Adds a line through values that are numbered from {@code first}. */
    Chart values(int first, List<Double> values) {
        return line(
                "values",
                IntStream.range(0, values.size())
                        .mapToObj(i -> new Point(first + i, values.get(i)))
                        .toList());
    }

    /** Marks where a spectrum was cut. A rank of 0 means that it was not. */
    Chart rank(int rank) {
        if (rank > 0) {
            marks.add(new Mark(rank, "rank " + rank));
        }
        return this;
    }

    /** The figure, or nothing where there is no point to show. */
    Html html() {
        if (lines.isEmpty()) {
            return Html.EMPTY;
        }
        DoubleSummaryStatistics widths = range(Point::x);
        marks.forEach(mark -> widths.accept(mark.x));
        Scale x = Scale.counting(widths);
        Scale y = heights();
        return Html.of(
                """
                <figure><figcaption>{}{}</figcaption>
                <svg viewBox="0 0 360 220" role="img" aria-label="{}">{}{}{}{}
                <text x="{}" y="214" text-anchor="middle">{}</text></svg></figure>""",
                title,
                lines.size() > 1 ? Html.join(lines.stream().map(Chart::key)) : Html.EMPTY,
                title,
                Html.join(y.ticks().stream().map(tick -> rule(tick, y))),
                Html.join(x.ticks().stream()
                        .map(tick -> Html.of(
                                "<text x=\"{}\" y=\"196\" text-anchor=\"middle\">{}</text>",
                                across(tick, x),
                                Math.round(tick)))),
                Html.join(marks.stream().map(mark -> draw(mark, x))),
                Html.join(lines.stream().map(line -> draw(line, x, y))),
                (LEFT + RIGHT) / 2,
                xLabel);
    }

    private Scale heights() {
        DoubleSummaryStatistics values = range(Point::y);
        return spread == Spread.LOGARITHMIC ? Scale.decades(values) : Scale.linear(values);
    }

    private DoubleSummaryStatistics range(ToDoubleFunction<Point> coordinate) {
        return lines.stream()
                .flatMap(line -> line.points.stream())
                .mapToDouble(coordinate)
                .summaryStatistics();
    }

    private static Html key(Line line) {
        return Html.of(" <span class=\"key {}\">{}</span>", line.name, line.name);
    }

    private static Html rule(double tick, Scale y) {
        boolean tiny = y.logarithmic() && tick < 0.0005;
        return Html.of(
                "<path class=\"rule\" d=\"M{} {}H{}\"/><text x=\"{}\" y=\"{}\" text-anchor=\"end\">{}</text>",
                LEFT,
                down(tick, y),
                RIGHT,
                LEFT - 6,
                down(tick, y) + 4,
                tiny ? "1e" + Math.round(Math.log10(tick)) : Html.number(tick));
    }

    private static Html draw(Mark mark, Scale x) {
        boolean onTheLeft = x.share(mark.x) > 0.7;
        return Html.of(
                "<path class=\"mark\" d=\"M{} {}V{}\"/><text class=\"mark\" x=\"{}\" y=\"{}\" text-anchor=\"{}\">{}</text>",
                across(mark.x, x),
                TOP,
                BOTTOM,
                across(mark.x, x) + (onTheLeft ? -6 : 6),
                TOP + 16,
                onTheLeft ? "end" : "start",
                mark.label);
    }

    private static Html draw(Line line, Scale x, Scale y) {
        String points = line.points.stream()
                .map(point -> Html.number(across(point.x(), x)) + "," + Html.number(down(point.y(), y)))
                .collect(joining(" "));
        Html dots = Html.join(line.points.stream()
                .filter(_ -> line.points.size() <= MOST_DOTS)
                .map(point -> Html.of(
                        "<circle cx=\"{}\" cy=\"{}\" r=\"2.5\"><title>{}</title></circle>",
                        across(point.x(), x),
                        down(point.y(), y),
                        point.y())));
        return Html.of("<g class=\"{}\"><polyline points=\"{}\"/>{}</g>", line.name, points, dots);
    }

    private static double across(double value, Scale x) {
        return LEFT + (RIGHT - LEFT) * x.share(value);
    }

    private static double down(double value, Scale y) {
        return BOTTOM - (BOTTOM - TOP) * y.share(value);
    }
}
