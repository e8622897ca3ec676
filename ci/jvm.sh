# shellcheck shell=bash
# How the JVM is started. Sourced by the checkout's launcher, the archive's and the benchmarks'.

# unghost uses one BLAS thread. Saying so before OpenBLAS loads saves it from starting a pool at all.
export OPENBLAS_NUM_THREADS=1

# Where the locale is C or is not installed, as in cron and containers, the JVM takes all text for ASCII. It would then
# not find its jars in a folder such as Jörg, and print question marks.
case $(locale charmap 2>&1) in *ANSI_X3.4-1968* | *locale:*) export LC_ALL=C.UTF-8 ;; esac

# For a short life. The tests take these too.
jit_options=(
    # C2 would spend a third of a run on code that only calls the kernels, so it takes only what is twenty times as hot.
    -XX:Tier4InvocationThreshold=100000 -XX:Tier4MinInvocationThreshold=12000
    -XX:Tier4CompileThreshold=300000 -XX:Tier4BackEdgeThreshold=800000
    # The rest then stays with C1, whose counters of branches and calls slow it down, above all on several threads.
    -XX:+UnlockDiagnosticVMOptions -XX:-C1ProfileBranches -XX:-C1ProfileCalls
    # Without those counts C2 would take every call for rare, and inline none.
    -XX:MinInlineFrequencyRatio=0
    # The thresholds would also have C2 ignore the Vector API's profiles, without which it allocates every vector.
    -XX:ProfileMaturityPercentage=0
    # Vector code crawls until C2 has compiled it, so that happens early, and threads wait for it.
    -XX:CompileCommand=quiet
    '-XX:CompileCommand=CompileThresholdScaling,org.unghost.solver.kernel.Vector*::*,0.0025'
    '-XX:CompileCommand=BackgroundCompilation,org.unghost.solver.kernel.Vector*::*,false'
)

jvm_options=(
    --add-modules=jdk.incubator.vector
    --enable-native-access=ALL-UNNAMED
    # The MATLAB library uses Unsafe, about which the JVM would print four lines.
    --sun-misc-unsafe-memory-access=allow
    # Results own stdout, and a cache that cannot be used costs only time.
    -Xlog:disable '-Xlog:all=warning,aot*=off,cds*=off:stderr'
    # Keeps the kernels' vector loads within cache lines.
    -XX:ObjectAlignmentInBytes=64
    -Xmn32m
    "${jit_options[@]}"
)
# The heap holds little, so the plainest collector is the fastest. The JVM refuses to be given two.
[[ "${UNGHOST_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}" =~ -XX:\+Use[A-Za-z0-9]+GC ]] ||
    jvm_options+=(-XX:+UseSerialGC)

# train_cache JAVA_HOME JAR
# Writes JAR.jsa, the classes that the JVM has loaded ahead of time. Where that fails, the file is empty and the status
# says so. -XX:AOTCache would leave out the lambdas and picocli, since it links nothing beside an incubating module.
train_cache() {
    local java=("$1/bin/java" "${jvm_options[@]}" --class-path "$2") jar=$2 scratch status=0
    scratch=$(mktemp -d "$jar.XXXXXX")
    # The lines with @cp would have picocli's classes linked, which are too old to be kept that way.
    "${java[@]}" "-XX:DumpLoadedClassList=$scratch/loaded" org.unghost.cli.Rehearsal "$scratch" &&
        grep -v '^@cp ' "$scratch/loaded" >"$scratch/kept" &&
        "${java[@]}" -Xshare:dump "-XX:SharedClassListFile=$scratch/kept" "-XX:SharedArchiveFile=$scratch/cache" &&
        [[ -s $scratch/cache ]] || status=1
    ((status == 0)) || : >"$scratch/cache"
    mv -f "$scratch/cache" "$jar.jsa"
    rm -rf "$scratch"
    return $status
}

without_incubator_notice() {
    local line
    while IFS= read -r line || [[ -n $line ]]; do
        [[ $line == 'WARNING: Using incubator modules: jdk.incubator.vector' ]] || printf '%s\n' "$line"
    done
}

# exec_unghost JAVA_HOME JAR [ARGUMENT...]
# The jar's folder may be read-only. UNGHOST_JAVA_OPTS holds further options for the JVM.
exec_unghost() {
    local java=$1/bin/java jar=$2 options real filter
    shift 2
    [[ ! -s $jar.jsa ]] || jvm_options+=("-XX:SharedArchiveFile=$jar.jsa")
    read -r -d '' -a options <<<"${UNGHOST_JAVA_OPTS:-}" || true
    # Main takes the real standard error back. Without /dev/fd, the notice shows.
    if [[ -e /dev/fd/2 ]]; then
        exec {real}>&2 {filter}> >(without_incubator_notice >&2)
        exec 2>&"$filter" {filter}>&-
        jvm_options+=("-Dunghost.stderr=$real")
    fi
    exec "$java" "${jvm_options[@]}" "${options[@]}" -jar "$jar" "$@"
}
