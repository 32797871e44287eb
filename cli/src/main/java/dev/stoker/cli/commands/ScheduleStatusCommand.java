package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.SchedulePage;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectEvent;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
        name = "status",
        aliases = {"describe", "get"},
        description = "Show a schedule's next times, its runs and their outcomes, and its backfill.",
        footer = {
            "  stoker schedule status etl/nightly",
            "  stoker schedule status nightly -o json | jq -r .status.nextRunAt"
        })
final class ScheduleStatusCommand extends ShowCommand {
    ScheduleStatusCommand(CommandContext context) {
        super(context);
    }

    @Override
    JsonNode fetch(Gateway gateway, ApplicationKey key) {
        return gateway.status(ObjectKind.SCHEDULE, key);
    }

    @Override
    List<StyledText> page(Gateway gateway, ApplicationKey key, JsonNode document) {
        List<ObjectEvent> events = GatewayJson.objectEvents(gateway.events(ObjectKind.SCHEDULE, key));
        return SchedulePage.of(GatewayJson.object(document), events, context.timeFormat());
    }
}
