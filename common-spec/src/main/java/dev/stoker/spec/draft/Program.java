package dev.stoker.spec.draft;

import dev.stoker.spec.Workload.Language;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.files.FileLocations;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the driver runs.
 *
 * @param mainClass absent for a script, and for a jar whose own manifest names it
 */
public record Program(
        Language language,
        @Nullable String mainClass,
        @Nullable String mainFile,
        List<String> arguments) {

    /** Spark's word for a main class that needs no file. */
    public static final String NO_FILE = FileLocations.NO_FILE;

    /** The main classes by which Spark runs a script. */
    public static final Set<String> RUNNERS =
            Set.of("org.apache.spark.deploy.PythonRunner", "org.apache.spark.deploy.RRunner");

    /**
     * Puts a program together. As in spark-submit, the file's ending tells the language.
     *
     * @param file the main file, which {@code origin} gave or should have given
     * @param declared the language that the manifest names, for a file whose ending says nothing
     */
    public static Program of(@Nullable String file, Field origin, Language declared, Field mainClass, Field arguments) {
        String className = mainClass.word();
        if (file == null || file.equals(NO_FILE)) {
            if (className == null || RUNNERS.contains(className)) {
                origin.fault("is required: name the jar or script to run, or give a main class that is in the image");
            }
            return new Program(Language.JVM, className, null, arguments.texts());
        }
        Language language = languageOf(file, declared);

        if (language != Language.JVM && className != null && !RUNNERS.contains(className)) {
            mainClass.ignored("the main file is a script");
        }
        return new Program(
                language,
                language == Language.JVM ? className : null,
                FileLocations.resolve(file, origin),
                arguments.texts());
    }

    /** The language that a file's ending tells. */
    public static Language languageOf(String file, Language otherwise) {
        String path = file.split("[?#]", 2)[0].toLowerCase(Locale.ROOT);
        if (path.endsWith(".py")) {
            return Language.PYTHON;
        }
        if (path.endsWith(".r")) {
            return Language.R;
        }
        return path.endsWith(".jar") ? Language.JVM : otherwise;
    }

    /** Refuses client mode, given the format's words for the two modes. */
    public static void checkMode(Field mode, String cluster, String client) {
        if (client.equals(mode.suggest(List.of(cluster)).oneOf(List.of(cluster, client)))) {
            mode.fault("client mode is not supported: the driver would live and die with the process that submits it."
                    + " Use " + cluster);
        }
    }
}
