package org.unghost.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** The outcome of one command line. */
record Invocation(int status, String out, String err) {
    static Invocation of(Object... args) {
        var out = new StringWriter();
        var err = new StringWriter();
        String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
        int status = Main.run(new PrintWriter(out), new PrintWriter(err), words);
        return new Invocation(status, out.toString(), err.toString());
    }

    static Invocation succeeding(Object... args) {
        Invocation invocation = of(args);
        assertThat(invocation.status).as(invocation.err).isZero();
        return invocation;
    }
}
