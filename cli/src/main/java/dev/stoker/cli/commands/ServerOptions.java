package dev.stoker.cli.commands;

import dev.stoker.cli.api.BearerToken;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.ServerAddress;
import dev.stoker.cli.api.Transport;
import dev.stoker.cli.kubeconfig.Kubeconfig;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which server, and as whom. */
final class ServerOptions {
    private static final String SANDBOX = "http://127.0.0.1:8080";

    @Option(
            names = {"-s", "--server"},
            paramLabel = "URL",
            description = "Default: STOKER_SERVER, else " + SANDBOX + ".")
    private @Nullable String url;

    @Option(
            names = "--token",
            paramLabel = "TOKEN",
            description = "Default: STOKER_TOKEN, else the kubeconfig's if the server asks for one.")
    private @Nullable String token;

    @Option(names = "--kubeconfig", paramLabel = "FILE", description = "Take the token from this kubeconfig.")
    private @Nullable Path kubeconfig;

    @Option(names = "--context", paramLabel = "NAME", description = "Take the token from this context.")
    private @Nullable String kubeContext;

    @Option(
            names = "--certificate-authority",
            paramLabel = "FILE",
            description = "Trust this PEM file. Default: STOKER_CA.")
    private @Nullable Path authority;

    Gateway connect(CommandContext context) {
        ServerAddress server = new ServerAddress(
                url != null ? url : context.variable("STOKER_SERVER").orElse(SANDBOX),
                authority != null
                        ? authority
                        : context.variable("STOKER_CA").map(Path::of).orElse(null));
        return new Gateway(
                new Transport(server, bearerToken(server, context), context.sleep(), context.terminal()::warn));
    }

    private BearerToken bearerToken(ServerAddress server, CommandContext context) {
        boolean askedForKubeconfig = kubeconfig != null || kubeContext != null;
        Optional<String> given = Optional.ofNullable(token)
                .or(() -> askedForKubeconfig ? Optional.empty() : context.variable("STOKER_TOKEN"));
        if (given.isPresent()) {
            return BearerToken.of(given.get());
        }
        // A cluster's token crosses a network unencrypted only on the user's explicit word.
        return askedForKubeconfig || server.isPrivate()
                ? BearerToken.onDemand(
                        () -> Kubeconfig.find(kubeconfig, context.environment()).token(kubeContext))
                : BearerToken.none();
    }
}
