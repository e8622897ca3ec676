package org.unghost.io.twix;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.unghost.io.Limits;
import org.unghost.io.raw.Receivers;

/** What a protocol says about its receive channels: their coil elements, and their raw-data correction factors. */
final class ReceiveChain {
    static final ReceiveChain UNKNOWN = new ReceiveChain(Map.of(), List.of());

    /** What brings a line that was received at reduced gain to the scale of the others. */
    private record Factor(String element, double real, double imaginary) {
        boolean isUsable() {
            double size = Math.hypot(real, imaginary);
            return size > 0 && Double.isFinite(size);
        }
    }

    private final Map<Integer, String> elementOfId;
    private final List<Factor> factors;

    private ReceiveChain(Map<Integer, String> elementOfId, List<Factor> factors) {
        this.elementOfId = elementOfId;
        this.factors = factors;
    }

    static ReceiveChain of(Protocol protocol) {
        Map<Integer, String> elements = new HashMap<>();
        for (int entry = 0; entry < Limits.COILS.most(); entry++) {
            String prefix = "sCoilSelectMeas.aRxCoilSelectData[0].asList[" + entry + "].";
            String element =
                    protocol.settingText(prefix + "sCoilElementID.tElement").replace("\"", "");
            if (element.isEmpty()) {
                break;
            }
            elements.put((int) protocol.setting(prefix + "lADCChannelConnected") - 1, element);
        }
        return new ReceiveChain(elements, factors(protocol));
    }

    /** VB lists them by channel, in one of two places; later versions list them with each element's name. */
    private static List<Factor> factors(Protocol protocol) {
        for (String table : List.of("axRawDataCorrectionFactor", "CoilSelectInfo")) {
            List<Factor> found = protocol.table(table).stream()
                    .takeWhile(row -> row.size() >= 2)
                    .map(row -> new Factor(
                            row.size() > 2 ? row.getFirst() : "",
                            Protocol.number(row.get(row.size() - 2)),
                            Protocol.number(row.getLast())))
                    .takeWhile(Factor::isUsable)
                    .toList();
            if (!found.isEmpty()) {
                return found;
            }
        }
        return IntStream.range(0, Limits.COILS.most())
                .mapToObj(channel -> "axRawDataCorrectionFactor[0][" + channel + "].")
                .map(prefix -> new Factor("", protocol.setting(prefix + "dRe"), protocol.setting(prefix + "dIm")))
                .takeWhile(Factor::isUsable)
                .toList();
    }

    /** The names are those of the first selection of coils, and so fit only a readout with all its channels. */
    Receivers receivers(List<Integer> ids) {
        boolean named = ids.size() == elementOfId.size() && elementOfId.keySet().containsAll(ids);
        return new Receivers(
                ids.size(),
                ids,
                named
                        ? ids.stream()
                                .map(id -> requireNonNull(elementOfId.get(id)))
                                .toList()
                        : List.of());
    }

    boolean canCorrect(int channels) {
        return channels <= factors.size();
    }

    /** Multiplies each channel of {@code [channel][sample]} by its factor. */
    void correct(FloatBuffer samples, Receivers receivers) {
        int floats = samples.remaining() / receivers.count();
        for (int channel = 0; channel < receivers.count(); channel++) {
            Factor factor = factor(receivers, channel);
            for (int at = channel * floats; at < (channel + 1) * floats; at += 2) {
                float real = samples.get(at);
                float imaginary = samples.get(at + 1);
                samples.put(at, (float) (real * factor.real() - imaginary * factor.imaginary()));
                samples.put(at + 1, (float) (real * factor.imaginary() + imaginary * factor.real()));
            }
        }
    }

    /** Factors without a name come in the order of the channels' ids. */
    private Factor factor(Receivers receivers, int channel) {
        List<Integer> ids = receivers.ids();
        int rank = ids.isEmpty()
                ? channel
                : (int) ids.stream().filter(id -> id < ids.get(channel)).count();
        return factors.stream()
                .filter(factor -> !receivers.names().isEmpty()
                        && factor.element().equals(receivers.names().get(channel)))
                .findFirst()
                .orElse(factors.get(rank));
    }
}
