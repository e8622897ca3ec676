package org.unghost.scan.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ScaleTest {
    @Property(tries = 200)
    void holdsItsValuesAndAFewTicks(
            @ForAll @IntRange(min = 1, max = 1_000_000) int least,
            @ForAll @IntRange(max = 1_000_000) int span,
            @ForAll @IntRange(min = -12, max = 12) int exponent) {
        DoubleSummaryStatistics whole = DoubleStream.of(least, least + span).summaryStatistics();
        DoubleSummaryStatistics real = DoubleStream.of(least, least + span)
                .map(value -> value * Math.pow(10, exponent))
                .summaryStatistics();
        assertFits(Scale.counting(whole), whole);
        assertFits(Scale.linear(real), real);
        assertFits(Scale.decades(real), real);
    }

    private static void assertFits(Scale scale, DoubleSummaryStatistics values) {
        assertThat(scale.ticks()).hasSizeBetween(1, 8);
        for (List<Double> marks : List.of(scale.ticks(), List.of(values.getMin(), values.getMax()))) {
            assertThat(marks).allSatisfy(value -> assertThat(scale.share(value)).isBetween(-1e-6, 1 + 1e-6));
        }
    }
}
