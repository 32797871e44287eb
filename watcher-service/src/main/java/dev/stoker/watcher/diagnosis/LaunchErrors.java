package dev.stoker.watcher.diagnosis;

import dev.stoker.events.AttemptError;
import dev.stoker.events.Cure;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What spark-submit and Python print, without a trace, when they cannot start the program. */
final class LaunchErrors {
    private static final Pattern MAIN_CLASS = Pattern.compile("Error: Failed to load class (\\S+?)\\.?");
    private static final Pattern ITS_DEPENDENCY = Pattern.compile("Error: Failed to load (\\S+): (.+)");
    private static final Pattern SCRIPT =
            Pattern.compile("\\S*python[\\d.]*: can't open file '(.+)': (?:\\[.*?] )?(.+)");

    private LaunchErrors() {}

    static Optional<Diagnosis> of(String line) {
        Matcher mainClass = MAIN_CLASS.matcher(line);
        if (mainClass.matches()) {
            return found("java.lang.ClassNotFoundException", mainClass.group(1), Cure.MAIN_CLASS);
        }
        Matcher dependency = ITS_DEPENDENCY.matcher(line);
        if (dependency.matches()) {
            return found("java.lang.NoClassDefFoundError", dependency.group(2), Cure.JAR);
        }
        Matcher script = SCRIPT.matcher(line);
        return script.matches()
                ? found("FileNotFoundError", script.group(2) + ": " + script.group(1), Cure.MAIN_FILE)
                : Optional.empty();
    }

    private static Optional<Diagnosis> found(String type, String message, Cure cure) {
        return Optional.of(new Diagnosis(new AttemptError(type, message, null), cure));
    }
}
