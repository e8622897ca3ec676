package org.unghost.pipeline.array;

import static java.util.stream.Collectors.joining;

import java.lang.foreign.SegmentAllocator;
import java.util.List;
import org.unghost.InvalidScanException;
import org.unghost.io.array.ArrayFile;
import org.unghost.io.array.ComplexArray;
import org.unghost.io.array.Variable;
import org.unghost.io.image.ImageIndex;
import org.unghost.pipeline.ScanOptions.ArrayLayout;
import org.unghost.pipeline.source.SampleGrid;

/** An array whose axes have a meaning. Nothing is guessed: a wrong guess would give a plausible image. */
record NamedArray(ComplexArray array, Axes axes) {
    /** Opens the array that a layout names; {@code prefix} starts the names of the options that give the layout. */
    static NamedArray open(ArrayFile file, ArrayLayout layout, String prefix) {
        Variable variable = variable(file, layout, prefix + "variable");
        ComplexArray array = file.open(variable);
        String option = prefix + "axes";
        if (layout.axes().isEmpty() && !file.hasBartAxes()) {
            throw new InvalidScanException("the file does not say what the axes of " + variable + " are; name them in"
                    + " this order with " + option + ", from: " + Axes.allNames());
        }
        Axes axes = layout.axes()
                .map(text -> Axes.parse(text, variable, option))
                .orElseGet(() -> Axes.ofBart(variable, option));
        if (axes.size(Axis.POLARITY) > 2) {
            throw new InvalidScanException("the polarity axis of " + variable + " has more than two entries; if"
                    + " they are echoes, name the axes with " + option);
        }
        return new NamedArray(array, axes);
    }

    private static Variable variable(ArrayFile file, ArrayLayout layout, String option) {
        if (file.variables().isEmpty()) {
            throw new InvalidScanException("the file holds no complex array; save k-space as complex numbers");
        }
        List<Variable> matching = file.variables().stream()
                .filter(variable ->
                        layout.variable().map(variable.name()::equals).orElse(true))
                .toList();
        if (matching.size() != 1) {
            String absent = layout.variable()
                    .map(name -> "there is no complex array '" + name + "': ")
                    .orElse("");
            throw new InvalidScanException(absent + "the file holds " + list(file) + "; choose one with " + option
                    + ", and name its axes with " + option.replace("variable", "axes"));
        }
        return matching.getFirst();
    }

    static String list(ArrayFile file) {
        return file.variables().stream().map(Variable::toString).collect(joining(", "));
    }

    boolean isTruncated() {
        return array.available() < array.variable().elements();
    }

    String truncation() {
        return "the array " + array.variable() + " is truncated after " + array.available() + " of its "
                + array.variable().elements() + " elements";
    }

    NamedArray requireWhole() {
        if (isTruncated()) {
            throw new InvalidScanException(truncation() + "; copy the file again");
        }
        return this;
    }

    SampleGrid read(ImageIndex index, int average, int polarity, SegmentAllocator memory) {
        SampleGrid grid =
                SampleGrid.allocate(memory, axes.size(Axis.READOUT), axes.size(Axis.LINE), axes.size(Axis.COIL));
        long first = offset(Axis.SLICE, index.slice())
                + offset(Axis.FRAME, index.frame())
                + offset(Axis.ECHO, index.echo())
                + offset(Axis.AVERAGE, average)
                + offset(Axis.POLARITY, polarity);
        array.read(first, List.of(axes.span(Axis.READOUT), axes.span(Axis.LINE), axes.span(Axis.COIL)), grid.data());
        return grid;
    }

    private long offset(Axis axis, int entry) {
        return axes.span(axis).stride() * entry;
    }
}
