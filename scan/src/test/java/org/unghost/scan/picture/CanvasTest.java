package org.unghost.scan.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CanvasTest {
    private static final Font FONT = new Font(14);

    @Test
    void everyPrintableCharacterLooksDifferent() {
        assertThat(IntStream.rangeClosed(' ', '~').mapToObj(code -> written(Character.toString(code))))
                .doesNotHaveDuplicates();
    }

    @Test
    void anyOtherCharacterIsOneQuestionMark() {
        assertThat(written(Character.toString(0x1F47B))).isEqualTo(written("?"));
    }

    @Test
    void textEndsWhereItsWidthSays() {
        Canvas canvas = new Canvas(100, 30, Colour.WHITE);
        canvas.text("Ghost H", new Point(5, 20), FONT, Colour.BLACK);
        int end = (int) (5 + FONT.width("Ghost H"));
        assertThat(canvas.at(end, 10).red()).isLessThan(128);
        assertThat(canvas.at(end + 2, 10)).isEqualTo(Colour.WHITE);
    }

    @Test
    void aLineIsClippedAndDoesNotWrapAround() {
        Canvas canvas = new Canvas(10, 10, Colour.WHITE);
        canvas.line(List.of(new Point(5, 4.5), new Point(1e9, 4.5)), 1, Colour.BLACK);
        assertThat(canvas.at(9, 4)).isEqualTo(Colour.BLACK);
        assertThat(canvas.at(0, 5)).isEqualTo(Colour.WHITE);
    }

    @Test
    void anImageIsStretchedAndWindowed() {
        Canvas canvas = new Canvas(4, 4, Colour.of(0xff0000));
        double[] values = {Double.NaN, 1, -5, 7};
        canvas.image(new Canvas.Box(0, 0, 4, 4), new Plane(2, 2, pixel -> values[pixel]), Palette.grey(2));
        assertThat(List.of(canvas.at(1, 1), canvas.at(2, 1), canvas.at(1, 2), canvas.at(3, 3)))
                .containsExactly(Colour.BLACK, Colour.of(0x808080), Colour.BLACK, Colour.WHITE);
    }

    private static ByteBuffer written(String text) {
        Canvas canvas = new Canvas(40, 30, Colour.WHITE);
        canvas.text(text, new Point(5, 20), FONT, Colour.BLACK);
        return ByteBuffer.wrap(canvas.png());
    }
}
