package dev.stoker.cli.views;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueueStatus;
import java.util.ArrayList;
import java.util.List;

/** The table of {@code stoker queue list}. */
public final class QueueTable extends StatusTable {
    private final TimeFormat timeFormat;

    public QueueTable(TimeFormat timeFormat) {
        super("RUNNING", "CPU", "MEMORY", "WAITING", "AGE", "MESSAGE");
        this.timeFormat = timeFormat;
    }

    @Override
    public void add(JsonNode document) {
        ObjectStatus object = GatewayJson.object(document);
        QueueStatus queue = GatewayJson.queue(object.status());
        List<StyledText> cells = new ArrayList<>(QueueText.use(queue, "/"));
        cells.add(StyledText.of(timeFormat.between(object.createdAt(), null)));
        cells.add(StyledText.of(shortened(queue.message())));
        row(object.namespace(), object.name(), cells);
    }
}
