<?xml version="1.0" encoding="UTF-8"?>
<SimkitAssembly name="Shop" package="shop">
  <!-- Jobs come at 1, 2 and 3. -->
  <SimEntity name="Source" type="shop.Source">
    <FactoryParameter factory="simkit.random.RandomVariateFactory" type="simkit.random.RandomVariate">
      <TerminalParameter value="simkit.random.ConstantVariate" type="java.lang.String"/>
      <TerminalParameter value="1.0" type="Object..."/>
    </FactoryParameter>
  </SimEntity>
  <SimEntity name="front desk" type="shop.Counter">
    <TerminalParameter value="3" type="double"/>
    <TerminalParameter value="2.5" type="double"/>
  </SimEntity>
  <PropertyChangeListener name="length" type="simkit.stat.CollectionSizeTimeVaryingStats" mode="replicationStats">
    <TerminalParameter value="queue" type="String"/>
  </PropertyChangeListener>
  <PropertyChangeListener name="wait" type="simkit.stat.SimpleStatsTally" mode="replicationStat" countStatistics="true">
    <TerminalParameter value="wait" type="String"/>
  </PropertyChangeListener>
  <PropertyChangeListener name="use" type="simkit.stat.SimpleStatsTimeVarying" mode="replicationStat">
    <TerminalParameter value="busy" type="String"/>
  </PropertyChangeListener>
  <PropertyChangeListenerConnection source="front desk" listener="length" property="queue"/>
  <PropertyChangeListenerConnection source="front desk" listener="wait"/>
  <PropertyChangeListenerConnection source="front desk" listener="use" property=""/>
  <Adapter name="door" from="Source" to="front desk" eventHeard="Make" eventSent="Join"/>
  <Output entity="nobody"/>
  <Schedule stopTime="10" numberReplications="2"/>
</SimkitAssembly>
