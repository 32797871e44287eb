package dev.stoker.gc.streams;

import dev.stoker.events.RecordJson;
import dev.stoker.gc.lifecycle.Output;
import dev.stoker.service.Inventory;
import java.util.List;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jboss.logging.Logger;

/**
 * Hands one partition's outputs to the sinks. It measures them first: a record that Kafka refuses would end the
 * transaction, and again each time that its input is read, so that no application made progress.
 */
final class Outlet {
    private static final Logger LOG = Logger.getLogger(Outlet.class);

    private final ProcessorContext<String, byte[]> context;
    private final Wiring wiring;

    /** An output that is known to fit. */
    record Measured(String sink, Record<String, byte[]> record) {}

    Outlet(ProcessorContext<String, byte[]> context, Wiring wiring) {
        this.context = context;
        this.wiring = wiring;
    }

    List<Measured> measure(List<Output> outputs) {
        return outputs.stream().map(this::measure).toList();
    }

    private Measured measure(Output output) {
        byte[] value = output.value() == null ? null : RecordJson.write(output.value());
        if (value != null) {
            TooLargeException.check(value, wiring.topics().maxRecordBytes(output.topic()), wiring.name(output.topic()));
        }
        return new Measured(
                GcTopology.sink(output.topic()),
                new Record<>(output.key(), value, wiring.clock().millis()));
    }

    void publish(List<Measured> outputs) {
        outputs.forEach(output -> context.forward(output.record(), output.sink()));
    }

    /** For a record that stands alone, and about which nobody else can be told. */
    void publishOrDrop(Output output) {
        try {
            publish(measure(List.of(output)));
        } catch (TooLargeException e) {
            LOG.warnf("Dropped a record about %s: %s", output.key(), e.getMessage());
        }
    }

    void recovered(int partition, Inventory.Published published) {
        context.forward(
                new Record<>(
                        Inventory.keyOfPublished(partition),
                        RecordJson.write(published),
                        wiring.clock().millis()),
                GcTopology.INVENTORY_SINK);
    }
}
