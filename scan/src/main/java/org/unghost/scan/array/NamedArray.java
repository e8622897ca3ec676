package org.unghost.scan.array;

import static java.util.stream.Collectors.joining;

import java.lang.foreign.Arena;
import java.lang.foreign.SegmentAllocator;
import java.util.List;
import java.util.Optional;
import org.unghost.InvalidScanException;
import org.unghost.io.array.ArrayFile;
import org.unghost.io.array.ComplexArray;
import org.unghost.io.array.Variable;
import org.unghost.io.image.ImageIndex;
import org.unghost.io.options.Option;
import org.unghost.scan.source.SampleGrid;

/**
 * An array whose axes have a meaning. Nothing is guessed: a wrong guess would give a plausible image.
 *
 * @param array complex numbers, or both parts on an axis, or the real parts
 * @param imaginary the imaginary parts, where they are a variable of their own
 * @param axes of either
 * @param start the element at which its partition begins
 */
record NamedArray(ComplexArray array, Optional<ComplexArray> imaginary, Axes axes, long start) {

    /** Opens the array that a layout names. */
    static NamedArray open(ArrayFile file, ArrayLayout layout) {
        List<Variable> chosen = choose(file, layout);
        Variable variable = chosen.getFirst();
        var _ = variable.elements();
        Option<?> option = layout.axesOption();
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
        boolean needsParts = !variable.complex() && chosen.size() == 1;
        if (needsParts && axes.size(Axis.PART) != 2) {
            throw new InvalidScanException(variable
                    + " holds no complex numbers; name its axis of real and imaginary parts 'part' in " + option
                    + ", or give two arrays as " + layout.variableOption().as("REAL,IMAGINARY"));
        }
        if (!needsParts && axes.size(Axis.PART) != 1) {
            throw new InvalidScanException(
                    variable + " has its imaginary parts without an axis for them; leave 'part' out of " + option);
        }
        // Opening may unpack the whole array.
        var _ = SampleGrid.bytes(axes.size(Axis.READOUT), axes.size(Axis.LINE), axes.size(Axis.COIL));
        return new NamedArray(
                file.open(variable), chosen.stream().skip(1).findFirst().map(file::open), axes, 0);
    }

    /** One array, or one of real parts and one of imaginary parts. */
    private static List<Variable> choose(ArrayFile file, ArrayLayout layout) {
        List<Variable> all = file.variables();
        if (all.isEmpty()) {
            throw new InvalidScanException("the file holds no array of numbers; save k-space as complex numbers");
        }
        if (layout.variable().isEmpty()) {
            List<Variable> likely = likely(file);
            if (likely.size() > 1) {
                throw ambiguous("", file, layout);
            }
            return likely;
        }
        String text = layout.variable().get();
        List<String> names = find(all, text).isPresent() ? List.of(text) : List.of(text.split(",", 2));
        List<Variable> chosen = names.stream()
                .map(name -> find(all, name)
                        .orElseThrow(() -> ambiguous("there is no array '" + name + "': ", file, layout)))
                .toList();
        if (chosen.size() == 2 && !arePartsOfOne(chosen.getFirst(), chosen.getLast())) {
            throw new InvalidScanException(
                    layout.variableOption().as("REAL,IMAGINARY") + " needs two real arrays of one shape and order, not "
                            + chosen.getFirst() + " and " + chosen.getLast());
        }
        return chosen;
    }

    private static boolean arePartsOfOne(Variable real, Variable imaginary) {
        return !real.equals(imaginary)
                && !real.complex()
                && !imaginary.complex()
                && real.shape().equals(imaginary.shape())
                && real.firstAxisFastest() == imaginary.firstAxisFastest();
    }

    /** HDF5's tools show a dataset's path with a leading slash. */
    private static Optional<Variable> find(List<Variable> variables, String name) {
        return variables.stream()
                .filter(variable ->
                        variable.name().equals(name.strip()) || ("/" + variable.name()).equals(name.strip()))
                .findFirst();
    }

    /** The complex arrays or, where there is none, the real ones that are more than a number or a list. */
    private static List<Variable> likely(ArrayFile file) {
        List<Variable> complex =
                file.variables().stream().filter(Variable::complex).toList();
        List<Variable> grids = file.variables().stream()
                .filter(variable ->
                        variable.shape().stream().filter(size -> size > 1).count() > 1)
                .toList();
        return !complex.isEmpty() ? complex : !grids.isEmpty() ? grids : file.variables();
    }

    private static InvalidScanException ambiguous(String cause, ArrayFile file, ArrayLayout layout) {
        boolean real = likely(file).stream().noneMatch(Variable::complex);
        return new InvalidScanException(cause + "the file holds " + list(file) + "; choose one with "
                + layout.variableOption() + (real ? ", or two as REAL,IMAGINARY" : "") + ", and name its axes with "
                + layout.axesOption());
    }

    /** The arrays that may be k-space. */
    static String list(ArrayFile file) {
        return likely(file).stream().map(Variable::toString).collect(joining(", "));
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

    boolean hasPartitions() {
        return axes.size(Axis.PARTITION) > 1;
    }

    /** A view of one of them. */
    NamedArray partition(int partition) {
        return new NamedArray(array, imaginary, axes, offset(Axis.PARTITION, partition));
    }

    SampleGrid read(ImageIndex index, int average, int polarity, SegmentAllocator memory) {
        long first = start
                + offset(Axis.SLICE, index.slice())
                + offset(Axis.FRAME, index.frame())
                + offset(Axis.ECHO, index.echo())
                + offset(Axis.AVERAGE, average)
                + offset(Axis.POLARITY, polarity);
        SampleGrid grid = read(array, first, memory);
        if (!array.variable().complex()) {
            try (Arena scratch = Arena.ofConfined()) {
                grid.setImaginary(read(
                        imaginary.orElse(array), first + offset(Axis.PART, imaginary.isPresent() ? 0 : 1), scratch));
            }
        }
        return grid;
    }

    private SampleGrid read(ComplexArray source, long first, SegmentAllocator memory) {
        SampleGrid grid =
                SampleGrid.unwritten(memory, axes.size(Axis.READOUT), axes.size(Axis.LINE), axes.size(Axis.COIL));
        source.read(first, List.of(axes.span(Axis.READOUT), axes.span(Axis.LINE), axes.span(Axis.COIL)), grid.data());
        return grid;
    }

    private long offset(Axis axis, int entry) {
        return axes.span(axis).stride() * entry;
    }
}
