package dev.stoker.sandbox.container;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The Spark for each pod: one for Python programs, and one for all others. */
public final class SparkImages {
    private final SparkImage plain;
    private final Supplier<Optional<PySpark>> search;
    private final String cure;
    private @Nullable SparkImage python;

    /** @param root Stoker's folder, which the search looks into */
    public SparkImages(SparkImage plain, Supplier<Optional<PySpark>> search, Path root) {
        this.plain = plain;
        this.search = search;
        this.cure = "The sandbox has no PySpark. To get it, with no restart: cd \"" + root
                + "\" && python3 -m venv .venv && .venv/bin/pip install pyspark==4.0.1";
    }

    /** One line on what runs Python programs, or how to get it. */
    public String describePython() {
        return findPython()
                .map(found -> "Python programs run on " + found.describe())
                .orElse(cure);
    }

    SparkImage forProgram(boolean inPython) {
        return inPython ? findPython().orElseThrow(() -> CannotStartException.unsupported(cure)) : plain;
    }

    /** It looks again until it has found one, and then keeps it, so that a driver and its executors have the same. */
    private synchronized Optional<SparkImage> findPython() {
        if (python == null) {
            python = search.get()
                    .map(found -> new SparkImage(found.home(), plain.examplesJar(), found.python()))
                    .orElse(null);
        }
        return Optional.ofNullable(python);
    }
}
