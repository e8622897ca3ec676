package org.unghost.bindings.loader;

import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BundleTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"amd64, 62", "aarch64, 183"})
    void unpacksLibrariesForTheRightProcessorIntoAPrivateFolder(String architecture, int elfMachine)
            throws IOException {
        Path cache = directory.resolve("new/cache");
        assertThat(Bundle.read(Bundle.platform("Linux", architecture)).unpackInto(cache))
                .hasSizeGreaterThan(2)
                .allSatisfy(
                        library -> assertThat(Files.readAllBytes(library)[18]).isEqualTo((byte) elfMachine));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(cache)))
                .isEqualTo("rwx------");
    }

    @Test
    void saysWhyASystemCannotHaveThem() throws IOException {
        assertThatIOException()
                .isThrownBy(() -> Bundle.platform("Mac OS X", "aarch64"))
                .withMessageContaining("Mac OS X");
        for (String old : List.of("2.17", "2.4", "2.33")) {
            assertThatIOException()
                    .isThrownBy(() -> Bundle.requireGlibc(Optional.of(old)))
                    .withMessageEndingWith("need glibc 2.34, and this system has " + old);
        }
        assertThatIOException().isThrownBy(() -> Bundle.requireGlibc(Optional.empty()));
        for (String recent : List.of("2.34", "2.40.9000", "3.0")) {
            Bundle.requireGlibc(Optional.of(recent));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"linux-x86_64", "linux-arm64"})
    void noUnpackedLibraryHasOrAsksForAPublicName(String platform) throws IOException {
        List<String> earlier = new ArrayList<>();
        for (Path library : Bundle.read(platform).unpackInto(directory)) {
            ElfNames names = ElfNames.read(library);
            assertThat(names.needed())
                    .isNotEmpty()
                    .allMatch(name -> earlier.contains(name) || name.matches("(libc|libm|libgcc_s|ld-linux.*)\\.so.*"));
            assertThat(names.soname().orElseThrow()).doesNotStartWith("lib").isNotIn(earlier);
            earlier.add(names.soname().orElseThrow());
        }
    }

    @Test
    void refusesALibraryThatIsCutShortOrIsNone() throws IOException {
        Path file = fftw().unpackInto(directory);
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 100_000));
        assertThatIOException().isThrownBy(() -> ElfNames.read(file)).withMessageContaining("cut short");
        Files.writeString(file, "text ".repeat(100));
        assertThatIOException().isThrownBy(() -> ElfNames.read(file)).withMessageContaining("no 64-bit ELF");
    }

    @Test
    void keepsAnIntactCopyAndRepairsADamagedOne() throws IOException {
        BundledLibrary library = fftw();
        Path file = library.unpackInto(directory);
        byte[] intact = Files.readAllBytes(file);
        Object inode = Files.getAttribute(file, "unix:ino");
        assertThat(Files.getAttribute(library.unpackInto(directory), "unix:ino"))
                .isEqualTo(inode);

        Files.write(file, new byte[] {1, 2, 3}, WRITE);
        assertThat(Files.readAllBytes(library.unpackInto(directory))).isEqualTo(intact);

        Files.write(file, new byte[0]);
        assertThat(Files.readAllBytes(library.unpackInto(directory))).isEqualTo(intact);
    }

    @Test
    void leavesNothingOfAResourceWithTheWrongChecksum() throws IOException {
        BundledLibrary real = fftw();
        var wrong = new BundledLibrary(real.platform(), real.name(), real.size(), real.checksum() + 1);
        assertThatIOException().isThrownBy(() -> wrong.unpackInto(directory)).withMessageContaining("checksum");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void refusesCachesThatOthersCouldChange() throws IOException {
        Path link = Files.createSymbolicLink(directory.resolve("link"), directory);
        assertThatIOException().isThrownBy(() -> Caches.privateDirectory(link));
        for (String mode : new String[] {"rwx-w----", "rwx----w-"}) {
            Path open = Files.createDirectory(directory.resolve(mode));
            Files.setPosixFilePermissions(open, PosixFilePermissions.fromString(mode));
            assertThatIOException().isThrownBy(() -> Caches.privateDirectory(open));
        }
    }

    @Test
    void refusesAnotherUsersCache() throws IOException {
        boolean root = Files.getAttribute(directory, "unix:uid").equals(0);
        Path foreign = root ? Files.setAttribute(directory, "unix:uid", 12345) : directory.getRoot();
        assertThatIOException().isThrownBy(() -> Caches.privateDirectory(foreign));
    }

    private static BundledLibrary fftw() throws IOException {
        return Bundle.read("linux-arm64").libraries().getLast();
    }
}
