package org.unghost.cli;

import org.unghost.scan.output.Software;
import picocli.CommandLine.IVersionProvider;

/** What {@code --version} prints. */
final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
        return new String[] {Software.name()};
    }
}
