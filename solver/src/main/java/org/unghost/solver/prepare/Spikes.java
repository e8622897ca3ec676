package org.unghost.solver.prepare;

import java.util.List;
import org.unghost.solver.grid.Stack;
import org.unghost.solver.model.EchoTrain;
import org.unghost.solver.runtime.Workspace;

/** Finds the few samples that a spark or a loose contact has thrown far beyond their neighbours, and fills them in. */
public final class Spikes {
    /** A large spike hides a smaller one beside it until it is gone. */
    private static final int MOST_ROUNDS = 3;

    private Spikes() {}

    /**
     * Repairs lines in place, and returns the number of spikes. Lines without one keep every bit.
     *
     * @param lines {@code [coil][row of the train][raw sample]} in physical coils, before regridding, and of a
     *     size whose squares are in range ({@link RawLines#normalise})
     * @param given the energy of each of their samples, over the coils
     */
    public static int repair(Stack lines, EchoTrain train, float[] given, Workspace workspace) {
        int count = 0;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            try (Workspace scope = workspace.nested()) {
                SampleEnergies energies =
                        new SampleEnergies(lines, train, round == 0 ? given.clone() : lines.energyByPixel(scope));
                List<Spike> spikes = SpikeSearch.in(energies);
                if (spikes.isEmpty()) {
                    break;
                }
                new SpikeFilling(energies, spikes).fill(scope);
                count += spikes.size();
            }
        }
        return count;
    }
}
