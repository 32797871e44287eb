package dev.stoker.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.Gateway;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.WriteOutcome;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.views.UnknownDriverTable;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DriverOrder.UnknownDriver;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "unknown-drivers",
        description = "List or remove the driver pods of which Kafka has no record.",
        footer = {
            "  stoker unknown-drivers",
            "  stoker unknown-drivers remove etl/nightly     even if it runs",
            "  stoker unknown-drivers remove --ended"
        })
final class UnknownDriversCommand extends RemoteCommand {
    private static final int LIMIT = 1000;

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "remove",
            description = "Delete the pods. Without it: list them.")
    private @Nullable String action;

    @Parameters(index = "1..*", paramLabel = "NAME", description = NAME_HELP)
    private List<String> names = new ArrayList<>();

    @Option(names = "--ended", description = "Remove all that have ended, up to " + LIMIT + " at a time.")
    private boolean ended;

    @Mixin
    private final OutputOption output = new OutputOption();

    UnknownDriversCommand(CommandContext context) {
        super(context);
    }

    @Override
    Exit run(Gateway gateway) {
        if (action == null && !ended) {
            return list(gateway);
        }
        if (!"remove".equals(action) || ended == !names.isEmpty()) {
            throw CommandException.invalid(
                    "Write stoker unknown-drivers alone to list them, or with remove and either names or --ended.");
        }
        Exit exit = Exit.OK;
        for (ApplicationKey key :
                ended ? ended(gateway) : names.stream().map(this::key).toList()) {
            exit = exit.and(oneOfSeveral(() -> remove(gateway, key), false, null));
        }
        return exit;
    }

    private Exit list(Gateway gateway) {
        JsonNode list = fetch(gateway);
        List<UnknownDriver> drivers = GatewayJson.unknownDrivers(list);
        if (!output.forPeople()) {
            output.print(list, true, terminal);
        } else if (drivers.isEmpty()) {
            terminal.note("There are no unknown drivers.");
        } else {
            terminal.print(UnknownDriverTable.lines(drivers, context.timeFormat()));
        }
        return Exit.OK;
    }

    /** A removal takes all the pods of a name, so a name with a live one is left out. Live ones are listed first. */
    private List<ApplicationKey> ended(Gateway gateway) {
        Set<ApplicationKey> live = new LinkedHashSet<>();
        Set<ApplicationKey> keys = new LinkedHashSet<>();
        GatewayJson.unknownDrivers(fetch(gateway)).forEach(driver -> (driver.reason() == null ? live : keys)
                .add(driver.id().key()));
        keys.removeAll(live);
        if (keys.isEmpty()) {
            terminal.note("No unknown driver has ended.");
        }
        return List.copyOf(keys);
    }

    private JsonNode fetch(Gateway gateway) {
        JsonNode list = gateway.unknownDrivers(namespace.chosen(context), LIMIT);
        if (list.path("total").asInt() > LIMIT) {
            terminal.note("These are the first " + LIMIT + " of " + list.path("total") + ". Narrow them with -n.");
        }
        return list;
    }

    private void remove(Gateway gateway, ApplicationKey key) {
        WriteOutcome answer = write(id -> gateway.removeUnknownDriver(key, id), false);
        if (output.forPeople()) {
            terminal.print(StyledText.of(Style.BOLD, key.toString())
                    .plus(
                            answer.isPending()
                                    ? " has the request stored; it is not decided yet"
                                    : ": its unknown driver is being removed"));
        } else {
            output.print(answer.document(), names.size() == 1, terminal);
        }
    }
}
