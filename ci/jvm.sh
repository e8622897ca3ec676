# shellcheck shell=bash
# How the JVM is started. Sourced by the checkout's launcher and by the archive's.

# exec_unghost JAVA_HOME JAR [ARGUMENT...]
# The jar's folder may be read-only. UNGHOST_JAVA_OPTS holds further options for the JVM.
exec_unghost() {
    local java=$1/bin/java jar=$2 options
    shift 2
    # unghost uses one BLAS thread. Saying so before OpenBLAS loads saves it from starting a pool at all.
    export OPENBLAS_NUM_THREADS=1
    read -r -d '' -a options <<<"${UNGHOST_JAVA_OPTS:-}" || true
    # The MATLAB library uses Unsafe, about which the JVM would print four lines.
    exec "$java" --add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED \
        --sun-misc-unsafe-memory-access=allow "${options[@]}" -jar "$jar" "$@"
}
