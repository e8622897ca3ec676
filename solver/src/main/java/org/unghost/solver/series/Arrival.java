package org.unghost.solver.series;

import java.util.Optional;
import org.unghost.solver.assess.EchoShape;
import org.unghost.solver.assess.Likeness;
import org.unghost.solver.estimate.Drift;
import org.unghost.solver.prepare.Echoes;
import org.unghost.solver.runtime.Workspace;

/**
 * A frame that is cleaned and ready to be corrected.
 *
 * @param navigators only where the method uses them
 * @param drift the pixels of drift that were taken out of it
 */
record Arrival(
        Echoes echoes,
        Optional<Echoes> navigators,
        Echoes.Cleaned cleaned,
        EchoShape shape,
        Likeness likeness,
        double drift) {
    static Arrival of(Echoes echoes, Optional<Echoes> navigators, Echoes.Cleaned cleaned, Workspace workspace) {
        EchoShape shape = EchoShape.of(echoes.lines(), cleaned.energies(), workspace);
        return new Arrival(
                echoes, navigators, cleaned, shape, new Likeness(echoes, cleaned.scale(), shape.sample()), 0);
    }

    boolean isFlawed() {
        return shape.flaw().isPresent();
    }

    /** A copy that lies where the reference does. */
    Arrival without(Drift reference, Workspace workspace) {
        Echoes moved = echoes.copy(workspace);
        return new Arrival(moved, navigators, cleaned, shape, likeness, reference.remove(moved, workspace));
    }
}
