package dev.stoker.cli.kubeconfig;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.events.RecordJson;
import io.fabric8.kubernetes.api.model.ExecConfig;
import io.fabric8.kubernetes.api.model.ExecEnvVar;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Runs a kubeconfig's {@code exec} plug-in, which is how EKS, GKE, AKS and OIDC users get their tokens.
 *
 * <p>fabric8's runner does not serve here: it passes the arguments through a shell, sets no {@code
 * KUBERNETES_EXEC_INFO}, and loses the token of a plug-in that also writes a warning to standard error.
 */
final class CredentialPlugin {
    private CredentialPlugin() {}

    static String token(ExecConfig exec, Path folder) {
        String program = Objects.toString(exec.getCommand(), "");
        List<String> command = new ArrayList<>();
        command.add(program.contains(File.separator) ? folder.resolve(program).toString() : program);
        command.addAll(Kubeconfig.orEmpty(exec.getArgs()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        for (ExecEnvVar variable : Kubeconfig.orEmpty(exec.getEnv())) {
            builder.environment().put(variable.getName(), Objects.toString(variable.getValue(), ""));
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
    private static String request(ExecConfig exec) {
        ObjectNode request = RecordJson.mapper().createObjectNode();
        request.put("apiVersion", exec.getApiVersion()).put("kind", "ExecCredential");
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
