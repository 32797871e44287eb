package dev.stoker.cli.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.spec.Fault;
import java.util.List;

/** The gateway's problem document. */
public final class GatewayRefusal extends CommandException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final transient List<Fault> faults;
    private final transient List<Fault> warnings;

    GatewayRefusal(int status, JsonNode problem) {
        super(exit(status), sentence(status, problem));
        this.status = status;
        this.faults = GatewayJson.faults(problem.path("errors"));
        this.warnings = GatewayJson.warnings(problem);
    }

    public boolean isNotFound() {
        return status == 404;
    }

    /** Whether the next request would fare no better. */
    public boolean concernsEveryRequest() {
        return status == 401 || exit() == Exit.UNAVAILABLE;
    }

    /** What is wrong with a manifest, field by field. */
    public List<Fault> faults() {
        return faults;
    }

    public List<Fault> warnings() {
        return warnings;
    }

    private static Exit exit(int status) {
        if (status == 400 || status == 413 || status == 422) {
            return Exit.INVALID;
        }
        return status == 429 || status >= 500 ? Exit.UNAVAILABLE : Exit.REFUSED;
    }

    private static String sentence(int status, JsonNode problem) {
        String detail = problem.path("detail").asText(problem.path("title").asText("The server answered " + status));
        String sentence = detail.endsWith(".") ? detail : detail + ".";
        return switch (status) {
            case 401 -> sentence + " Pass --token, set STOKER_TOKEN, or name a --kubeconfig.";
            case 410 -> sentence + " Here that means: leave --after out, and run stoker list.";
            default -> sentence;
        };
    }
}
