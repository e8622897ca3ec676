# shellcheck shell=bash
# Finds the tools that build and run unghost. Sourced by the launcher and by the scripts in this folder.

readonly REQUIRED_JAVA=25

# Reads the JDK's release file, because starting each JVM to ask would slow every launch.
is_suitable_jdk() {
    local line
    [[ -x $1/bin/javac && -r $1/release ]] || return 1
    while IFS= read -r line; do
        if [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]]; then
            ((BASH_REMATCH[1] >= REQUIRED_JAVA))
            return
        fi
    done <"$1/release"
    return 1
}

# Exports JAVA_HOME, or exits with advice.
require_jdk() {
    local on_path candidate
    on_path=$(readlink -f "$(command -v javac)") || true
    for candidate in "${JAVA_HOME:-}" "${on_path%/bin/javac}" /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* \
        /opt/java/* /opt/*jdk* ~/.sdkman/candidates/java/* ~/.jdks/*; do
        if is_suitable_jdk "$candidate"; then
            export JAVA_HOME=$candidate
            return
        fi
    done
    echo "unghost needs JDK $REQUIRED_JAVA or newer, and found none. Install one (the package" \
        "openjdk-$REQUIRED_JAVA-jdk, or Temurin from https://adoptium.net), or set JAVA_HOME to it." >&2
    exit 1
}

require_maven() {
    command -v mvn >/dev/null && return
    echo "unghost is built with Maven, and there is no mvn on the PATH. Install the package maven," \
        "or Maven 3.8 or newer from https://maven.apache.org." >&2
    exit 1
}
