package dev.stoker.gateway.problem;

import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import java.util.List;

/** Ends a request with a problem document. */
public final class ProblemException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final transient Problem problem;

    public ProblemException(int status, String detail) {
        this(status, detail, List.of());
    }

    public ProblemException(int status, String detail, List<Fault> errors) {
        this(Problem.of(status, detail, errors));
    }

    public ProblemException(Problem problem) {
        super(problem.detail(), null, false, false);
        this.problem = problem;
    }

    /** 400 or 413, for a manifest. */
    public static ProblemException invalid(InvalidManifestException e) {
        return new ProblemException(Problem.of(e.tooLarge() ? 413 : 400, String.valueOf(e.getMessage()), e.faults())
                .withWarnings(e.warnings()));
    }

    /** 400, for a parameter or header. */
    public static ProblemException invalid(String field, String message) {
        Fault fault = new Fault(field, message, null);
        return new ProblemException(400, fault.describe(), List.of(fault));
    }

    /** 404, for an object. */
    public static ProblemException notFound(ObjectKey key) {
        String noun = ServedKinds.isApplication(key)
                ? "application"
                : ServedKinds.of(key).orElseThrow().kind();
        return new ProblemException(
                404, "There is no " + noun + " \"" + key.name() + "\" in the namespace \"" + key.namespace() + "\".");
    }

    /** 503, with {@code Retry-After}. */
    public static ProblemException unavailable(String detail) {
        return new ProblemException(503, detail);
    }

    /** 503, from a gateway that cannot yet tell what exists. */
    public static ProblemException rebuilding() {
        return unavailable("This gateway is still reading the applications from Kafka. Try again shortly.");
    }

    /** Whether one of its faults is in this field. */
    public boolean blames(String field) {
        return problem.errors().stream().anyMatch(fault -> fault.field().equals(field));
    }

    public Problem problem() {
        return problem;
    }
}
