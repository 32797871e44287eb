package dev.stoker.system.harness;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.RecordJson;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The real kubectl, as the cluster's administrator. Without it on the PATH the test is skipped. */
public final class Kubectl {
    private static final Path CACHE = Scratch.folder("kubectl");

    private final List<String> command;

    public Kubectl(String... flags) {
        this(Cluster.shared().kubeconfig(), flags);
    }

    /** For a cluster other than the shared one. */
    public Kubectl(Path kubeconfig, String... flags) {
        command = new ArrayList<>(List.of(Programs.require("kubectl")));
        command.addAll(List.of("--kubeconfig=" + kubeconfig, "--cache-dir=" + CACHE));
        command.addAll(List.of(flags));
    }

    /** Its output; fails unless it ends with 0. */
    public String run(String... arguments) {
        return run(Map.of(), "", arguments);
    }

    public String apply(Object manifest) {
        return run(Map.of(), manifest.toString(), "apply", "-f", "-");
    }

    public String run(Map<String, String> environment, String input, String... arguments) {
        List<String> whole = new ArrayList<>(command);
        whole.addAll(List.of(arguments));
        ProcessBuilder program = new ProcessBuilder(whole);
        program.environment().putAll(environment);
        return Programs.run(program, input).output();
    }

    public JsonNode get(String object) {
        try {
            return RecordJson.mapper().readTree(run("get", object, "-o", "json"));
        } catch (JsonProcessingException e) {
            throw new AssertionError(e);
        }
    }

    /** {@code kubectl wait}, for a field such as {@code .status.phase} to have a value. */
    public void waitFor(String object, String field, String value) {
        // kubectl 1.25 fails at once while the field is absent.
        Waits.await(field + " of " + object).until(() -> !run("get", object, "-o", "jsonpath={" + field + "}")
                .isEmpty());
        run("wait", object, "--for=jsonpath={" + field + "}=" + value, "--timeout=" + Waits.LIMIT.toSeconds() + "s");
    }
}
