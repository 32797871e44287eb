package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.ClientBackoff;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayRefusal;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.WriteOutcome;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.waiting.ParallelWait;
import dev.stoker.cli.waiting.ParallelWait.WaitResult;
import dev.stoker.cli.waiting.Wait;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.RecordJson;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;

/** A command that talks to a server. */
abstract class RemoteCommand extends StokerCommand {
    static final String NAME_HELP = "The application, as NAME or NAMESPACE/NAME.";

    static final String UNDECIDED = "has the request stored; it is not decided yet, and may still be refused";

    static final String OBJECT_HELP = "Its name, as NAME or NAMESPACE/NAME.";

    static final String UID_HELP = "An earlier run of this name, as stoker list shows it.";

    private static final Duration DECISION_PATIENCE = Duration.ofMinutes(3);

    @Mixin
    final NamespaceOption namespace = new NamespaceOption();

    @ArgGroup(validate = false, heading = "%nServer:%n", order = 2)
    ServerOptions server = new ServerOptions();

    RemoteCommand(CommandContext context) {
        super(context);
    }

    abstract Exit run(Gateway gateway);

    @Override
    final Exit run() {
        return run(server.connect(context));
    }

    final ApplicationKey key(String name) {
        return namespace.key(name, context);
    }

    /** Scripts rely on the refusal to tell that an application is gone, so its last run is only pointed to. */
    static JsonNode ofExisting(Gateway gateway, ApplicationKey key, Function<ApplicationKey, JsonNode> query) {
        try {
            return query.apply(key);
        } catch (GatewayRefusal e) {
            if (e.isNotFound() && wasRemoved(gateway, key)) {
                throw new CommandException(
                        e.exit(),
                        e.sentence() + " It was removed. See its last run with: stoker status --removed " + key);
            }
            throw e;
        }
    }

    private static boolean wasRemoved(Gateway gateway, ApplicationKey key) {
        try {
            return gateway.run(key, null).has("removedAt");
        } catch (CommandException e) {
            return false;
        }
    }

    /**
     * Makes one of several requests. Its refusal is told, and stops no other.
     *
     * @param subject goes before a refusal that does not name it; absent where the user has named the objects
     */
    final Exit oneOfSeveral(Runnable request, boolean ignoreAbsent, @Nullable ApplicationKey subject) {
        try {
            request.run();
            return Exit.OK;
        } catch (GatewayRefusal e) {
            if (e.concernsEveryRequest()) {
                throw e;
            }
            if (ignoreAbsent && e.isNotFound()) {
                return Exit.OK;
            }
            boolean named = subject == null || e.sentence().contains(subject.toString());
            terminal.error((named ? "" : subject + ": ") + e.sentence());
            return e.exit();
        }
    }

    /** Waits for all targets and gives their outcome. For scripts, it prints the status with which each wait ended. */
    final Exit await(Gateway gateway, Wait wait, @Nullable Duration timeout, OutputOption output) {
        List<WaitResult> results =
                new ParallelWait(gateway, terminal, context.timeFormat(), context.sleep()).await(wait, timeout);
        boolean alone = results.size() == 1 && wait.matches() == null;
        for (WaitResult result : results) {
            if (!output.forPeople() && result.status() != null) {
                output.print(RecordJson.mapper().valueToTree(result.status()), alone, terminal);
            }
        }
        return WaitResult.of(results);
    }

    /**
     * Makes a write under one request id, however often it has to be sent.
     *
     * @param untilDecided whether to ask again while the answer is only that the request is stored
     */
    final WriteOutcome write(Function<String, WriteOutcome> send, boolean untilDecided) {
        String requestId = context.ids().get();
        ClientBackoff backoff = new ClientBackoff(context.sleep());
        terminal.onInterrupt("Interrupted. The request may have been taken: look with stoker list.");
        try {
            WriteOutcome answer = send.apply(requestId);
            if (untilDecided && answer.isPending()) {
                terminal.note("The request is stored; waiting for Stoker's gc-service to decide it.");
            }
            while (untilDecided && answer.isPending()) {
                if (!backoff.pauseWithin(DECISION_PATIENCE)) {
                    throw new CommandException(
                            Exit.UNAVAILABLE,
                            "The request is stored, and takes effect once gc-service runs. Do not repeat it;"
                                    + " follow it with "
                                    + answer.kind()
                                            .command(answer.kind() == ObjectKind.APPLICATION ? "wait " : "status ")
                                    + answer.key() + ".");
                }
                answer = send.apply(requestId);
            }
            return answer;
        } finally {
            terminal.onInterrupt(null);
        }
    }
}
