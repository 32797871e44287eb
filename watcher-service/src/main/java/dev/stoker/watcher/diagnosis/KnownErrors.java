package dev.stoker.watcher.diagnosis;

import dev.stoker.events.AttemptError;
import dev.stoker.events.Cure;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The errors whose cure is known. The first rule that matches the type and the message decides. */
final class KnownErrors {
    /** fabric8 puts the request before the API server's words, and a dump of them after. */
    private static final Pattern API_REFUSAL = Pattern.compile(
            "Failure executing: .*?Message: (?:\\w+ \"[^\"]*\" is forbidden: )?(.*?)\\.?(?: Received status|…?$)");

    private static final Pattern SQL_STATE = Pattern.compile(" SQLSTATE: \\w{5};?");

    private record CureRule(Pattern error, Cure onDriver, Cure onExecutor) {
        CureRule(String error, Cure onDriver, Cure onExecutor) {
            this(Pattern.compile(error), onDriver, onExecutor);
        }

        CureRule(String error, Cure anywhere) {
            this(error, anywhere, anywhere);
        }
    }

    private static final List<CureRule> RULES = List.of(
            new CureRule("^ExecutorLostFailure: .*exit code 52\\b", Cure.EXECUTOR_MEMORY),
            new CureRule("^ExecutorLostFailure: .*exit code 137\\b", Cure.EXECUTOR_MEMORY_OVERHEAD),
            new CureRule(
                    "^\\S*(OutOfDirectMemoryError|\\b_?(Array)?MemoryError): |^\\S*OutOfMemoryError: .*(?i:direct buffer)",
                    Cure.DRIVER_MEMORY_OVERHEAD,
                    Cure.EXECUTOR_MEMORY_OVERHEAD),
            new CureRule(
                    "^\\S*OutOfMemoryError: (?!unable to create|Metaspace)", Cure.DRIVER_MEMORY, Cure.EXECUTOR_MEMORY),
            new CureRule("bigger than spark\\.driver\\.maxResultSize", Cure.DRIVER_MAX_RESULT_SIZE),
            new CureRule("^ModuleNotFoundError: |\\[PACKAGE_NOT_INSTALLED]", Cure.PYTHON_MODULE),
            new CureRule(
                    "^\\S*(ClassNotFoundException|NoClassDefFoundError): (?!Could not initialize)|No FileSystem for scheme|No suitable driver"
                            + "|Failed to find (the )?data source",
                    Cure.JAR),
            new CureRule("User \"system:serviceaccount:\\S+\" cannot ", Cure.SERVICE_ACCOUNT));

    private KnownErrors() {}

    static Diagnosis diagnose(String type, String told, @Nullable String location, boolean onExecutor) {
        Matcher refusal = API_REFUSAL.matcher(told);
        String message =
                SQL_STATE.matcher(refusal.lookingAt() ? refusal.group(1) : told).replaceAll("");
        Cure cure = RULES.stream()
                .filter(rule -> rule.error().matcher(type + ": " + message).find())
                .findFirst()
                .map(rule -> onExecutor ? rule.onExecutor() : rule.onDriver())
                .orElse(null);
        return new Diagnosis(new AttemptError(type, message, location), cure);
    }
}
