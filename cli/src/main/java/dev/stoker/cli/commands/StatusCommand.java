package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.StatusPage;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "status",
        aliases = {"describe", "get"},
        description = "Show an application's state and why, its attempts and its events.",
        footer = {"  stoker status etl/nightly", "  stoker status nightly -n etl -o json | jq -r .state"})
final class StatusCommand extends ShowCommand {
    @Option(names = "--removed", description = "If it no longer exists, show its last run.")
    private boolean removed;

    @Option(names = "--uid", paramLabel = "UID", description = UID_HELP)
    private @Nullable String uid;

    StatusCommand(CommandContext context) {
        super(context);
    }

    @Override
    JsonNode fetch(Gateway gateway, ApplicationKey key) {
        return removed || uid != null
                ? gateway.run(key, uid)
                : ofExisting(gateway, key, existing -> gateway.status(ObjectKind.APPLICATION, existing));
    }

    @Override
    List<StyledText> page(Gateway gateway, ApplicationKey key, JsonNode document) {
        List<ApplicationEvent> events =
                document.has("removedAt") ? List.of() : GatewayJson.events(gateway.events(ObjectKind.APPLICATION, key));
        return StatusPage.of(GatewayJson.status(document), events, context.timeFormat());
    }
}
