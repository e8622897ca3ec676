package org.unghost.solver.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.unghost.Polarity;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.EchoTrain;
import org.unghost.solver.model.LineTerms;
import org.unghost.solver.numeric.Cholesky;
import org.unghost.solver.runtime.Workspace;

/**
 * Fits {@link LineTerms} to a {@link LineCost}. As in {@link Descent}, a step's length is the share by which it changes
 * the lines. Every term has a price: it is held toward where it began, and a fit that gains less than its terms cost is
 * dropped. So what the data does not support changes nothing.
 */
public final class LineFit {
    /** A term must gain this much, since a model is never exact, and this many times what noise would give it. */
    private static final double LEAST_PRICE = 5e-4;

    private static final double OVER_CHANCE = 2.5;

    /** The sizes at which a term pays its price twice: in samples for a shift, and in radians for a phase. */
    private static final double USUAL_SHIFT = 0.1;

    private static final double USUAL_PHASE = 1;

    /** Keeps a term that changes next to nothing from taking long steps. */
    private static final double LEAST_ENERGY = 1e-6;

    /** The lines change by far less than an image's phase does, so the optimiser takes shorter steps. */
    private static final double UNIT = 0.1;

    private static final double TOLERANCE = 3e-4;

    /** Terms whose changes of the lines overlap, with their usual sizes and the factor of their Gram matrix. */
    private record Block(List<Integer> terms, List<Double> sizes, Cholesky metric, int at) {}

    /** Terms, and by how many times their price they lowered the cost. */
    public record Outcome(LineTerms terms, double support) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Point(LineTerms terms, double cost, double[] gradient) {}

    private final LineSource source;
    private final LineCost cost;
    private final LineSlopes slopes;
    private final Workspace workspace;
    private final double price;

    public LineFit(LineSource source, LineCost cost, Workspace workspace) {
        this.source = source;
        this.cost = cost;
        this.workspace = workspace;
        slopes = new LineSlopes(source.shapes(), source.trajectory());
        price = Math.max(LEAST_PRICE, OVER_CHANCE * cost.chanceGain());
    }

    /** The gradient's terms, from the present ones or from a candidate that is clearly better. */
    public Outcome ofGradient(List<LineTerms> candidates) {
        int[] terms = IntStream.range(0, LineTerms.SHOTS)
                .filter(term -> !source.trajectory().isCartesian() || term < LineTerms.DELAY || term >= LineTerms.TRAIN)
                .toArray();
        double delay = Math.abs(source.trajectory().shapes(Polarity.FORWARD).at(0, 0));
        List<Double> sizes = IntStream.of(terms)
                .mapToObj(term ->
                        term < LineTerms.DELAY ? USUAL_PHASE : term == LineTerms.DELAY ? 1 / delay : USUAL_SHIFT)
                .toList();
        Block block;
        try (Workspace scope = workspace.nested()) {
            block = block(
                    terms, sizes, slopes.gram(terms, source.without(source.terms(), cost.coils(), scope), scope), 0);
        }
        Outcome outcome = descend(List.of(block), candidates, terms.length - LineTerms.DELAY);
        return new Outcome(outcome.terms.with(LineTerms.SHIFT, 0).with(LineTerms.PHASE, 0), outcome.support);
    }

    /** Each shot's phase and frequency. What all shots share only moves the image, and is left in. */
    public Outcome ofShots() {
        List<Block> blocks = new ArrayList<>();
        EchoTrain train = source.shapes().train();
        double frequency = USUAL_PHASE * train.groups() / train.rows();
        try (Workspace scope = workspace.nested()) {
            for (double[][] gram : slopes.gramOfShots(source.without(source.terms(), cost.coils(), scope), scope)) {
                int at = 2 * blocks.size();
                int[] terms = {LineTerms.SHOTS + at, LineTerms.SHOTS + at + 1};
                blocks.add(block(terms, List.of(USUAL_PHASE, frequency), gram, at));
            }
        }
        return descend(blocks, List.of(), 2 * blocks.size());
    }

    private static Block block(int[] terms, List<Double> sizes, double[][] gram, int at) {
        for (int i = 0; i < terms.length; i++) {
            gram[i][i] += LEAST_ENERGY / sizes.get(i) / sizes.get(i);
        }
        return new Block(IntStream.of(terms).boxed().toList(), sizes, new Cholesky(gram, Double.MIN_NORMAL), at);
    }

    private Outcome descend(List<Block> blocks, List<LineTerms> candidates, int paying) {
        Point present = at(source.terms());
        Point best = present;
        for (LineTerms candidate : candidates) {
            Point rival = candidate.equals(present.terms) ? present : at(candidate);
            best = rival.cost < best.cost - price ? rival : best;
        }
        Point start = best;
        int size = blocks.getLast().at + blocks.getLast().terms.size();
        double[] step = new double[size];
        double steepness = Arrays.stream(whitened(blocks, start.gradient, new double[size]))
                .map(slope -> slope * slope)
                .sum();
        double gain = present.cost - start.cost;
        if (steepness > 4 * cost.stiffness() * (paying * price - gain)) {
            gain += new QuasiNewton(size, UNIT)
                    .minimise((point, gradient) -> priced(blocks, start, point, gradient), step, TOLERANCE / UNIT)
                    .gain();
        }
        double support = gain / paying / price;

        return new Outcome(support > 1 ? start.terms.plus(1, change(blocks, step)) : present.terms, support);
    }

    /** The cost with what holds the terms back, at a step from the start. */
    private double priced(List<Block> blocks, Point start, double[] step, double[] gradient) {
        LineTerms change = change(blocks, step);
        Point point = change.isNone() ? start : at(start.terms.plus(1, change));
        double[] byTerm = point.gradient.clone();
        double sum = point.cost;
        for (Block block : blocks) {
            for (int i = 0; i < block.terms.size(); i++) {
                double share = change.get(block.terms.get(i)) / block.sizes.get(i);
                sum += price * share * share;
                byTerm[block.terms.get(i)] += 2 * price * share / block.sizes.get(i);
            }
        }
        whitened(blocks, byTerm, gradient);
        return sum;
    }

    private static double[] whitened(List<Block> blocks, double[] byTerm, double[] into) {
        for (Block block : blocks) {
            double[] own = block.metric.divide(
                    block.terms.stream().mapToDouble(term -> byTerm[term]).toArray());
            System.arraycopy(own, 0, into, block.at, own.length);
        }
        return into;
    }

    private LineTerms change(List<Block> blocks, double[] step) {
        double[] weights = new double[LineTerms.count(source.shapes().train())];
        for (Block block : blocks) {
            double[] own =
                    block.metric.divideByTranspose(Arrays.copyOfRange(step, block.at, block.at + block.terms.size()));
            for (int i = 0; i < own.length; i++) {
                weights[block.terms.get(i)] = own[i];
            }
        }
        centreShots(weights);
        return new LineTerms(weights);
    }

    private Point at(LineTerms terms) {

        try (Workspace scope = workspace.nested()) {
            Stack lines = source.without(terms, cost.coils(), scope);
            Stack byLine = Stack.allocate(scope, lines.channels(), lines.rows(), lines.columns());
            double value = terms.equals(source.terms())
                    ? cost.evaluateOwn(lines, byLine, scope)
                    : cost.evaluate(lines, byLine, scope);
            return new Point(terms, value, centreShots(slopes.gradient(lines, byLine, scope)));
        }
    }

    /** Takes the mean from the shots' frequencies. This is its own transpose. */
    private static double[] centreShots(double[] byTerm) {
        int[] frequencies =
                IntStream.range(0, byTerm.length).filter(LineTerms::isFrequency).toArray();
        double mean = IntStream.of(frequencies)
                .mapToDouble(term -> byTerm[term])
                .average()
                .orElseThrow();
        IntStream.of(frequencies).forEach(term -> byTerm[term] -= mean);
        return byTerm;
    }
}
