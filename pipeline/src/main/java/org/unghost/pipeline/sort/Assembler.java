package org.unghost.pipeline.sort;

import java.lang.foreign.SegmentAllocator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.unghost.CalibrationScan;
import org.unghost.EpiSlice;
import org.unghost.InvalidScanException;
import org.unghost.KSpace;
import org.unghost.Polarity;
import org.unghost.Ramps;
import org.unghost.Readout;
import org.unghost.Sampling;
import org.unghost.io.Limits;
import org.unghost.io.raw.Acquisition;
import org.unghost.io.raw.Encoding;
import org.unghost.io.raw.Placement;
import org.unghost.io.raw.Samples;
import org.unghost.io.raw.ScanHeader;
import org.unghost.pipeline.ScanOptions;
import org.unghost.pipeline.source.LinePattern;
import org.unghost.pipeline.source.Readouts;
import org.unghost.pipeline.source.SampleGrid;

/** Puts sorted readouts on the grid that the header plans, flipped and centred as the corrector takes them. */
public final class Assembler {
    private final ScanHeader header;
    private final ScanOptions options;

    /** The rows of a grid, and what is added to a line's counter to give its row. */
    record Rows(int count, int shift) {
        int of(Acquisition line) {
            return line.line().number() + shift;
        }
    }

    public Assembler(ScanHeader header, ScanOptions options) {
        this.header = header;
        this.options = options;
    }

    public EpiSlice image(Lines lines, SegmentAllocator memory) {
        Rows rows = rows(lines);
        Sampling sampling = sampling(lines, rows);
        Readout readout = readout(lines);
        EpiSlice slice = EpiSlice.of(fill(lines.encoded(), rows, readout, memory), sampling);
        List<Acquisition> navigators = lines.navigators().stream()
                .filter(navigator -> fits(navigator, lines.first()))
                .toList();
        List<Polarity> polarities = navigators.stream().map(Lines::polarity).toList();
        if (!polarities.containsAll(List.of(Polarity.values()))) {
            return slice;
        }
        return slice.withNavigators(
                fill(navigators, navigators.size(), j -> j, memory).view(readout), polarities);
    }

    public CalibrationScan calibration(Lines lines, SegmentAllocator memory) {
        int[] numbers = lines.numbers();
        if (LinePattern.widestStep(numbers) > 1) {
            throw new InvalidScanException("the calibration lines of slice "
                    + lines.first().counters().slice() + " skip lines; give a fully sampled scan with --acs");
        }
        int centre = lines.first().line().centre();
        if (centre <= numbers[0] || centre > numbers[numbers.length - 1]) {
            // Some sequences count their calibration lines from 0, and leave the image's centre in the header.
            centre = numbers[numbers.length / 2];
        }
        int half = Math.max(centre - numbers[0], numbers[numbers.length - 1] - centre + 1);
        Rows rows = new Rows(2 * half, half - centre);
        List<Acquisition> all = lines.encoded();
        Readout readout = readout(lines);
        if (lines.reversedLines() == 0 || lines.reversedLines() == all.size()) {
            return new CalibrationScan.Cartesian(fill(all, rows, readout, memory));
        }
        if (all.size() == numbers.length) {
            return new CalibrationScan.Epi(EpiSlice.of(fill(all, rows, readout, memory), sampling(lines, rows)));
        }
        return new CalibrationScan.DualPolarity(
                fill(only(Polarity.FORWARD, all), rows, readout, memory),
                fill(only(Polarity.REVERSE, all), rows, readout, memory));
    }

    /** Whether an image stops short of the protocol's last line, which no partial Fourier scan does. */
    public boolean isCutShort(Lines lines) {
        int[] numbers = lines.numbers();
        Encoding encoding = encoding(lines);
        int highest = numbers[numbers.length - 1];
        return !lines.readouts().getLast().is(Acquisition.Flag.LAST_IN_SLICE)
                && (highest + encoding.acceleration() < encoding.lastLine()
                        || highest < lines.first().line().centre()
                        || numbers[0] > centre(lines));
    }

    Rows rows(Lines lines) {
        int[] numbers = lines.numbers();
        int lowest = numbers[0];
        int highest = numbers[numbers.length - 1];
        int centre = centre(lines);
        int planned = encoding(lines).rows();
        int count = Limits.MATRIX.check(
                planned > 0 ? planned : Math.max(2 * (centre - lowest), 2 * (highest - centre) + 1));
        // Scanners move an accelerated pattern by a line or two so that it meets the centre.
        int wanted = count / 2 - centre;
        int shift = Math.min(Math.max(wanted, -lowest), count - 1 - highest);
        if (highest - lowest >= count || Math.abs(shift - wanted) > LinePattern.widestStep(numbers)) {
            throw new InvalidScanException("lines %d to %d around centre %d do not fit the header's %d lines;"
                            .formatted(lowest, highest, centre, count)
                    + " convert or export the scan again");
        }
        return new Rows(count, shift);
    }

    /** A centre of 0 means that nobody filled it in. */
    private int centre(Lines lines) {
        int stated = lines.first().line().centre();
        int[] numbers = lines.numbers();
        int planned = encoding(lines).rows();
        return stated > 0 ? stated : planned > 0 ? planned / 2 : (numbers[0] + numbers[numbers.length - 1] + 1) / 2;
    }

    Sampling sampling(Lines lines, Rows rows) {
        List<Acquisition> encoded = lines.encoded();
        if (lines.reversedLines() == 0 || lines.reversedLines() == encoded.size()) {
            throw Refusals.notEpi("all its lines are read in one direction");
        }
        Sampling.Builder sampling = Sampling.builder(rows.count());
        int[] shots = lines.shots();
        for (int j = 0; j < shots.length; j++) {
            sampling.acquire(rows.of(encoded.get(j)), shots[j], Lines.polarity(encoded.get(j)));
        }
        return sampling.build();
    }

    Readout readout(Lines lines) {
        Acquisition line =
                only(Polarity.FORWARD, lines.encoded()).stream().findFirst().orElse(lines.first());
        Encoding encoding = encoding(lines);
        int samples = Limits.SAMPLES.check(line.samples().count());
        int stated = line.samples().centre();
        // Symmetric echoes are stated with either of the two middle samples.
        int centre = stated == 0 || Math.abs(stated - samples / 2) <= 1 ? samples / 2 : stated;
        Readout.Builder readout = Readout.builder(samples).centre(centre).oversampling(encoding.oversampling());
        if (encoding.columns() > 0) {
            // Some headers leave the oversampling out of their matrix and field of view.
            double spare = 2.0 * Math.max(centre, samples - centre) / encoding.columns() / encoding.oversampling();
            readout.oversampling(encoding.oversampling() * Math.max(1, Math.round(spare)));
        }
        if (lines.reversedLines() == 0) {
            return Readouts.ofCartesian(readout, options);
        }
        if (line.is(Acquisition.Flag.TRAJECTORY) && ramps(lines).isEmpty()) {
            throw new InvalidScanException(
                    "the readouts bring trajectories of their own, which are not read; give their timing with --ramps");
        }
        if (encoding.columns() > 0) {
            readout.columns(encoding.columns());
        }
        encoding.ramps().ifPresent(readout::ramps);
        Placement placement = line.placement();
        if (placement.isKnown() && encoding.extent().isKnown() && !header.is(ScanHeader.Trait.PULSEQ)) {
            readout.offCentre(placement.centre().dot(placement.alongRow())
                    / encoding.extent().width());
        }
        return Readouts.ofEpi(readout, options);
    }

    Optional<Ramps> ramps(Lines lines) {
        return options.ramps().or(() -> encoding(lines).ramps());
    }

    Encoding encoding(Lines lines) {
        return header.encodings().get(lines.first().line().encoding());
    }

    private static KSpace fill(List<Acquisition> lines, Rows rows, Readout readout, SegmentAllocator memory) {
        return fill(lines, rows.count(), j -> rows.of(lines.get(j)), memory).view(readout);
    }

    private static SampleGrid fill(List<Acquisition> lines, int rows, IntUnaryOperator row, SegmentAllocator memory) {
        requireAlike(lines);
        Samples first = lines.getFirst().samples();
        SampleGrid grid = SampleGrid.allocate(memory, first.count(), rows, first.coils());
        IntStream.range(0, lines.size()).forEach(j -> {
            grid.put(row.applyAsInt(j), lines.get(j).samples().read());
            if (Lines.polarity(lines.get(j)) == Polarity.REVERSE) {
                grid.flip(row.applyAsInt(j));
            }
        });
        return grid;
    }

    static void requireAlike(List<Acquisition> lines) {
        for (Acquisition line : lines) {
            if (!fits(line, lines.getFirst())) {
                throw new InvalidScanException("line " + line.line().number() + " of slice "
                        + line.counters().slice()
                        + " has other samples or coils than the first; export the scan again");
            }
        }
    }

    private static boolean fits(Acquisition one, Acquisition other) {
        return one.samples().count() == other.samples().count()
                && one.samples().coils() == other.samples().coils();
    }

    private static List<Acquisition> only(Polarity polarity, List<Acquisition> lines) {
        return lines.stream().filter(line -> Lines.polarity(line) == polarity).toList();
    }
}
