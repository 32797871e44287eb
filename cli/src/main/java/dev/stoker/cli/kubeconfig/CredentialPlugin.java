package dev.stoker.cli.kubeconfig;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.events.RecordJson;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a kubeconfig's {@code exec} plug-in, which is how EKS, GKE, AKS and OIDC users get their tokens. */
final class CredentialPlugin {
    private CredentialPlugin() {}

    static String token(JsonNode exec, Path folder) {
        String program = exec.path("command").asText();
        List<String> command = new ArrayList<>();
        command.add(program.contains(File.separator) ? folder.resolve(program).toString() : program);
        exec.path("args").forEach(argument -> command.add(argument.asText()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        for (JsonNode variable : exec.path("env")) {
            builder.environment()
                    .put(variable.path("name").asText(), variable.path("value").asText());
        }
        builder.environment().put("KUBERNETES_EXEC_INFO", request(exec));
        try {
            Process process = builder.start();
            process.getOutputStream().close();
            byte[] answer = process.getInputStream().readAllBytes();
            int code = process.onExit().join().exitValue();
            if (code != 0) {
                throw failed(program, "ended with code " + code);
            }
            String token =
                    RecordJson.mapper().readTree(answer).at("/status/token").asText();
            if (token.isEmpty()) {
                throw failed(program, "gave no token");
            }
            return token;
        } catch (JsonProcessingException e) {
            throw failed(program, "did not answer with JSON");
        } catch (IOException e) {
            throw failed(program, "cannot be run");
        }
    }

    /** Standard input may hold a manifest, so the plug-in is told that it cannot ask questions. */
    private static String request(JsonNode exec) {
        ObjectNode request = RecordJson.mapper().createObjectNode();
        request.put("apiVersion", exec.path("apiVersion").asText()).put("kind", "ExecCredential");
        request.putObject("spec").put("interactive", false);
        return request.toString();
    }

    private static CommandException failed(String program, String how) {
        return new CommandException(
                Exit.REFUSED,
                "The kubeconfig's credential plug-in " + program + " " + how
                        + ". Check that kubectl works, or pass --token.");
    }
}
