package org.unghost.simulator;

import java.util.random.RandomGenerator;

/**
 * A T2-weighted cross-section of a head: scalp, skull, fluid, folded cortex, white matter, nuclei and ventricles. The
 * loose field of view spans -1 to 1, with the face towards negative y.
 */
final class Anatomy {
    static final double HALF_WIDTH = 0.68;
    static final double HALF_LENGTH = 0.84;

    private static final double SCALP = 0.4;
    private static final double BONE = 0.06;
    private static final double FLUID = 1;
    private static final double GREY_MATTER = 0.74;
    private static final double WHITE_MATTER = 0.5;

    private final double size;
    private final double ventricleSize;
    private final double edge;
    private final Waves outline;
    private final Waves folds;
    private final Waves texture;
    private final Waves phase;

    /**
     * @param height from -0.5 to 0.5, where 0 is the widest slice
     * @param pixel the width over which edges are blurred
     */
    Anatomy(RandomGenerator random, double height, double pixel) {
        size = Math.sqrt(1 - height * height);
        ventricleSize = 1 - 1.6 * Math.abs(height);
        edge = pixel;
        outline = new Waves(random, 5, 1, 2.5);
        folds = new Waves(random, 14, 6, 11);
        texture = new Waves(random, 12, 4, 28);
        phase = new Waves(random, 5, 0.3, 1);
    }

    double magnitude(double x, double y) {
        double u = x / size;
        double v = y / size;
        double radius = Math.hypot(u / (HALF_WIDTH * (0.97 + 0.04 * v)), v / HALF_LENGTH);
        if (radius > 1 + 2 * edge / size) {
            return 0;
        }
        double depth = (1 - radius) * HALF_WIDTH - 0.005 * (1.5 + outline.at(u, v));
        double tissue = SCALP * inside(depth);
        tissue = blend(tissue, BONE, depth - 0.035);
        tissue = blend(tissue, 0.85 * FLUID, depth - 0.075);
        tissue = blend(tissue, brain(u, v, depth - 0.09), depth - 0.09);
        return tissue * (1 + 0.035 * texture.at(u, v));
    }

    /** The slow phase of an imperfect shim, and a quicker one above the sinuses. */
    double phase(double x, double y) {
        return 0.5 * phase.at(x, y) + 0.9 * nearSinus(x, y);
    }

    /** A patch of cortex on one side. */
    boolean isActivated(double x, double y) {
        return Math.hypot(x / size - 0.36, y / size - 0.05) < 0.13;
    }

    static double nearSinus(double x, double y) {
        return Math.exp(-(Math.pow(x - 0.05, 2) + Math.pow(y + 0.62, 2)) / 0.08);
    }

    private double brain(double u, double v, double depth) {
        // Sulci follow the zeros of a random field, and close with depth. The fissure lies between the hemispheres.
        double toSulcus = 0.045 * Math.abs(folds.at(u, v)) + 1.1 * depth * depth;
        double toFissure = Math.abs(u + 0.008 * outline.at(v, u)) + 0.3 * Math.max(0, 0.36 - Math.abs(v));
        double toFluid = Math.min(toSulcus, toFissure);
        double tissue = blend(WHITE_MATTER, GREY_MATTER, Math.max(0.036 - toFluid, 0.025 - depth));
        tissue = blend(tissue, 0.92 * FLUID, 0.007 - toFluid);

        double side = Math.abs(u);
        tissue = blend(tissue, 0.9 * GREY_MATTER, 0.07 * (1 - Math.hypot((side - 0.2) / 0.07, (v + 0.02) / 0.13)));
        double arch = side - 0.05 - 1.3 * v * v;
        double ventricle = (u < 0 ? 1 : 0.88) * ventricleSize;
        return blend(tissue, FLUID, 0.04 * (ventricle - Math.hypot(arch / 0.04, (v - 0.02) / 0.29)));
    }

    private double blend(double outer, double inner, double depth) {
        return outer + (inner - outer) * inside(depth);
    }

    /** The share of a pixel that lies within a boundary, given how deep its centre is. */
    private double inside(double depth) {
        double t = Math.clamp(0.5 + depth / (1.2 * edge), 0, 1);
        return t * t * (3 - 2 * t);
    }
}
