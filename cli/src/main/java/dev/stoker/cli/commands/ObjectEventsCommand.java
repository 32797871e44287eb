package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.EventTable;
import dev.stoker.events.ApplicationKey;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code schedule events} and {@code queue events}. */
abstract class ObjectEventsCommand extends ShowCommand {
    private final ObjectKind kind;

    ObjectEventsCommand(CommandContext context, ObjectKind kind) {
        super(context);
        this.kind = kind;
    }

    @Override
    JsonNode fetch(Gateway gateway, ApplicationKey key) {
        return gateway.events(kind, key);
    }

    @Override
    List<StyledText> page(Gateway gateway, ApplicationKey key, JsonNode document) {
        return EventTable.objectLines(GatewayJson.objectEvents(document), context.timeFormat());
    }

    @Command(
            name = "events",
            description = "Show a schedule's history, and who asked for what.",
            footer = "  stoker schedule events etl/nightly")
    static final class OfSchedule extends ObjectEventsCommand {
        OfSchedule(CommandContext context) {
            super(context, ObjectKind.SCHEDULE);
        }
    }

    @Command(
            name = "events",
            description = "Show a queue's history, and who asked for what.",
            footer = "  stoker queue events etl/default")
    static final class OfQueue extends ObjectEventsCommand {
        OfQueue(CommandContext context) {
            super(context, ObjectKind.QUEUE);
        }
    }
}
