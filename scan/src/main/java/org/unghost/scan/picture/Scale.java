package org.unghost.scan.picture;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** A chart's axis: a range of values, and round ones to mark on it. */
public record Scale(double low, double high, boolean logarithmic, List<Double> ticks) {
    private static final int MOST_STEPS = 6;

    /** For whole numbers, such as frames. */
    public static Scale counting(DoubleSummaryStatistics values) {
        double margin = values.getMax() > values.getMin() ? 0 : 0.5;
        double low = values.getMin() - margin;
        double high = values.getMax() + margin;
        double step = Math.max(1, roundStep(high - low));
        return new Scale(low, high, false, multiples(step, Math.ceil(low / step), Math.floor(high / step)));
    }

    public static Scale linear(DoubleSummaryStatistics values) {
        double span = Math.max(values.getMax() - values.getMin(), 0.01 * Math.abs(values.getMax()));
        double step = roundStep(span > 0 ? span : 1);
        double first = Math.floor(values.getMin() / step);
        double last = Math.max(first + 1, Math.ceil(values.getMax() / step));
        return new Scale(first * step, last * step, false, multiples(step, first, last));
    }

    /** For values above 0. */
    public static Scale decades(DoubleSummaryStatistics values) {
        double last = Math.ceil(Math.log10(values.getMax()));
        double first = Math.min(last - 1, Math.floor(Math.log10(values.getMin())));
        double step = Math.ceil((last - first) / MOST_STEPS);
        List<Double> ticks = DoubleStream.iterate(last, power -> power >= first, power -> power - step)
                .mapToObj(power -> Math.pow(10, power))
                .toList();
        return new Scale(Math.pow(10, first), Math.pow(10, last), true, ticks);
    }

    /** Where a value lies, from 0 at the low end to 1. */
    public double share(double value) {
        return logarithmic ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
    }

    private static double roundStep(double span) {
        double decade = Math.pow(10, Math.floor(Math.log10(span / MOST_STEPS)));
        return DoubleStream.of(1, 2, 5)
                .map(factor -> factor * decade)
                .filter(step -> step * MOST_STEPS >= span)
                .findFirst()
                .orElse(10 * decade);
    }

    private static List<Double> multiples(double step, double first, double last) {
        return LongStream.rangeClosed((long) first, (long) last)
                .mapToObj(count -> count * step)
                .toList();
    }
}
