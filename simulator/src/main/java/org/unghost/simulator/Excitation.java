package org.unghost.simulator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.Arena;
import java.lang.foreign.SegmentAllocator;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * One frame of the slices that are excited together, be they one or several: the receiver gets the sum of their echoes,
 * and adds its noise once.
 *
 * @param index of the lowest slice
 */
record Excitation(Receiver receiver, int index, int frame, List<Sequences> bands) {
    SimulatedKSpace scan(SegmentAllocator allocator) {
        Scenario scenario = receiver.scenario();
        SimulatedKSpace output =
                sum(allocator, scenario.rows(), (into, band) -> bands.get(band).scan(band, into));
        receiver.addNoise(output, scenario.acquiredLines(), Dice.SCAN_NOISE.roll(scenario, index, frame));
        receiver.addSpikes(output, spikes(), Dice.SPIKE_PHASES.roll(scenario, index, frame));
        return output;
    }

    SimulatedKSpace navigators(SegmentAllocator allocator) {
        SimulatedKSpace output = sum(
                allocator, Sequences.NAVIGATORS, (into, band) -> bands.get(band).navigators(into));
        int[] lines = IntStream.range(0, output.lines()).toArray();
        receiver.addNoise(output, lines, Dice.NAVIGATOR_NOISE.roll(receiver.scenario(), index, frame));
        return output;
    }

    List<SimulatedSpike> spikes() {
        return receiver.drawSpikes(Dice.SPIKES.roll(receiver.scenario(), index, frame));
    }

    private SimulatedKSpace sum(SegmentAllocator allocator, int lines, ObjIntConsumer<SimulatedKSpace> echoesOfBand) {
        SimulatedKSpace sum = receiver.blank(allocator, receiver.scenario().samples(), lines);
        if (receiver.scenario().badFrame(frame).orElse(null) == BadFrame.NOISE) {
            return sum;
        }
        echoesOfBand.accept(sum, 0);
        for (int band = 1; band < bands.size(); band++) {
            try (Arena arena = Arena.ofConfined()) {
                SimulatedKSpace echoes = receiver.blank(arena, sum.samples(), lines);
                echoesOfBand.accept(echoes, band);
                for (long i = 0; i < sum.data().byteSize() / Float.BYTES; i++) {
                    Receiver.add(sum.data(), i, echoes.data().getAtIndex(JAVA_FLOAT, i));
                }
            }
        }
        return sum;
    }
}
