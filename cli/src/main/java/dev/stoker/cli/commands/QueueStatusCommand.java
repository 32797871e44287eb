package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.GatewayRefusal;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.api.Selection;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.QueuePage;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectStatus;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
        name = "status",
        aliases = {"describe", "get"},
        description = "Show a queue's use against its limits, who runs, and who waits.",
        footer = {"  stoker queue status etl/default", "  stoker queue status default -o json | jq .status.waiting"})
final class QueueStatusCommand extends ShowCommand {
    private static final int SHOWN = 20;

    QueueStatusCommand(CommandContext context) {
        super(context);
    }

    @Override
    JsonNode fetch(Gateway gateway, ApplicationKey key) {
        return gateway.status(ObjectKind.QUEUE, key);
    }

    @Override
    List<StyledText> page(Gateway gateway, ApplicationKey key, JsonNode document) {
        ObjectStatus queue = GatewayJson.object(document);
        try {
            return QueuePage.of(queue, members(gateway, key, false), members(gateway, key, true), context.timeFormat());
        } catch (GatewayRefusal e) {
            if (e.concernsEveryRequest()) {
                throw e;
            }
            // The right to see a queue is not the right to list applications.
            terminal.warn("Its applications are not shown: " + e.sentence());
            return QueuePage.of(queue, List.of(), List.of(), context.timeFormat());
        }
    }

    private static List<ApplicationStatus> members(Gateway gateway, ApplicationKey queue, boolean waiting) {
        Selection members = Selection.in(ObjectKind.APPLICATION, null).inQueue(queue, waiting);
        return GatewayJson.statuses(gateway.list(members, SHOWN, null));
    }
}
