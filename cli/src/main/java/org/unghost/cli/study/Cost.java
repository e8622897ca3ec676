package org.unghost.cli.study;

import org.unghost.solver.study.Landscape;

/** The four panels of the paper's Fig. 3. */
enum Cost {
    CONVEX("convex"),
    NONCONVEX("nonconvex"),
    SENSE("with SENSE"),
    AUTOCALIBRATED("with the null space");

    private final String title;

    Cost(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    double of(Landscape.Costs costs) {
        return switch (this) {
            case CONVEX -> costs.convex();
            case NONCONVEX -> costs.nonconvex();
            case SENSE -> costs.sense();
            case AUTOCALIBRATED -> costs.autocalibrated();
        };
    }
}
