package org.unghost.pipeline;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.unghost.pipeline.Hdf5Writer.Datatype;
import org.unghost.simulator.Scenario;

/** Writes ISMRMRD as Siemens' converter does with its EPI stylesheet, which leaves oversampling out of the header. */
final class IsmrmrdWriter {
    private IsmrmrdWriter() {}

    static byte[] file(Measurement scan) {
        return file(scan, xml(scan));
    }

    /** The header's version is padded, as a C compiler would pad it. */
    static byte[] file(Measurement scan, String xml) {
        Hdf5Writer hdf = new Hdf5Writer();
        Datatype head = Datatype.compound(
                8,
                List.of(
                        Map.entry("version", Datatype.unsigned(2)),
                        Map.entry("rest", Datatype.array(Datatype.unsigned(2), 169))));
        Datatype floats = Datatype.variableLength(Datatype.float32(), false);
        Bytes rows = new Bytes();
        for (Echo echo : scan.echoes) {
            byte[] packed = head(scan, echo);
            rows.u64(1)
                    .add(Arrays.copyOfRange(packed, 2, packed.length))
                    .padTo(8)
                    .zeros(16);
            rows.add(hdf.heap(samples(echo), echo.data.length));
        }
        Datatype row = Datatype.compound(
                8, List.of(Map.entry("head", head), Map.entry("traj", floats), Map.entry("data", floats)));
        Bytes text = hdf.heap(new Bytes().text(xml), xml.length());
        long dataset = hdf.group(Map.of(
                "xml", hdf.dataset(Datatype.variableLength(Datatype.unsigned(1), true), text, 1),
                "data", hdf.dataset(row, rows, scan.echoes.size())));
        return hdf.file(new Bytes(), hdf.group(Map.of("dataset", dataset)));
    }

    static Bytes samples(Echo echo) {
        return new Bytes().floats(echo.data, 0, echo.data.length);
    }

    static byte[] head(Measurement scan, Echo echo) {
        long flags = switch (echo.role) {
            case IMAGE -> 0;
            case NAVIGATOR -> flag(23) | flag(24) | flag(28);
            case CALIBRATION -> flag(20);
            case CALIBRATION_AND_IMAGE -> flag(21);
            case NOISE -> flag(19);
            case OTHER -> flag(27);
        };
        flags |= (echo.reversed ? flag(22) : 0) | (echo.lastInSlice ? flag(8) : 0);
        Bytes head = new Bytes().u16(1).u64(flags).u32(0, 0, echo.ticks, 0, 0, 0);
        head.u16(echo.samples, echo.coils, echo.coils)
                .zeros(128)
                .u16(0, 0, echo.centreSample, echo.encoding, 0)
                .f32(0);
        head.f32(scan.centre(echo))
                .f32(Measurement.READ)
                .f32(Measurement.PHASE)
                .f32(Measurement.NORMAL)
                .zeros(12);
        head.u16(echo.line, echo.partition, echo.average, echo.slice, echo.echo, 0, echo.repetition, 0, 0);
        return head.u16(0, 0, 0, 0, 0, echo.centreLine, 0, 0).zeros(64).toArray();
    }

    static String xml(Measurement scan) {
        Scenario scenario = scan.scenario;
        String space = tag("matrixSize", tag("x", scenario.columns()) + tag("y", scenario.rows()) + tag("z", 1))
                + tag(
                        "fieldOfView_mm",
                        tag("x", scenario.columns() * Measurement.PIXEL)
                                + tag("y", scenario.rows() * Measurement.PIXEL)
                                + tag("z", Measurement.THICKNESS));
        String limits =
                tag("kspace_encoding_step_1", tag("maximum", scan.lastCounter()) + tag("center", scenario.rows() / 2))
                        + tag("slice", tag("maximum", scenario.slices() - 1))
                        + tag("repetition", tag("maximum", scenario.frames() - 1));
        String timing = scenario.ramps()
                .map(ramps -> parameter("rampUpTime", ramps.rampUp())
                        + parameter("flatTopTime", ramps.flatTop())
                        + parameter("rampDownTime", ramps.rampDown())
                        + parameter("acqDelayTime", ramps.delay())
                        + parameter("numSamples", scenario.samples())
                        + parameter("dwellTime", ramps.duration() / scenario.samples()))
                .orElse("");
        String parallel = tag("accelerationFactor", tag("kspace_encoding_step_1", scenario.acceleration()))
                + tag("multiband", tag("multiband_factor", scan.multiband));
        return "<ismrmrdHeader xmlns=\"http://www.ismrm.org/ISMRMRD\">"
                + tag("subjectInformation", tag("patientName", Measurement.PATIENT))
                + tag("acquisitionSystemInformation", tag("systemVendor", "SIEMENS"))
                + tag(
                        "encoding",
                        tag("encodedSpace", space)
                                + tag("reconSpace", space)
                                + tag("encodingLimits", limits)
                                + tag("trajectory", "epi")
                                + tag("trajectoryDescription", tag("identifier", "ConventionalEPI") + timing)
                                + tag("parallelImaging", parallel))
                + tag(
                        "sequenceParameters",
                        tag("TR", 1000 * Measurement.SECONDS) + tag("TE", 30) + tag("echo_spacing", 0.5))
                + "</ismrmrdHeader>";
    }

    private static String parameter(String name, double value) {
        return tag("userParameterDouble", tag("name", name) + tag("value", value));
    }

    private static String tag(String name, Object content) {
        return "<" + name + ">" + content + "</" + name + ">";
    }

    private static long flag(int number) {
        return 1L << (number - 1);
    }
}
