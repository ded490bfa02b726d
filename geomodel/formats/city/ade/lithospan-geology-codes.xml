<?xml version="1.0" encoding="UTF-8"?>
<Dictionary xmlns="http://www.opengis.net/gml/3.2" xmlns:gml="http://www.opengis.net/gml/3.2" gml:id="geology">
  <identifier codeSpace="urn:lithospan:citygml:geology:1.0">codes</identifier>
  <dictionaryEntry>
    <Dictionary gml:id="groundClass">
      <identifier codeSpace="urn:lithospan:citygml:geology:1.0">groundClass</identifier>
      <dictionaryEntry><Definition gml:id="groundClass.soil"><identifier codeSpace="#groundClass">soil</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="groundClass.rock"><identifier codeSpace="#groundClass">rock</identifier></Definition></dictionaryEntry>
    </Dictionary>
  </dictionaryEntry>
  <dictionaryEntry>
    <Dictionary gml:id="massType">
      <identifier codeSpace="urn:lithospan:citygml:geology:1.0">massType</identifier>
      <dictionaryEntry><Definition gml:id="massType.bed"><identifier codeSpace="#massType">bed</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="massType.lens"><identifier codeSpace="#massType">lens</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="massType.boulder"><identifier codeSpace="#massType">boulder</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="massType.cavity"><identifier codeSpace="#massType">cavity</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="massType.water"><identifier codeSpace="#massType">water</identifier></Definition></dictionaryEntry>
    </Dictionary>
  </dictionaryEntry>
  <dictionaryEntry>
    <Dictionary gml:id="material">
      <identifier codeSpace="urn:lithospan:citygml:geology:1.0">material</identifier>
      <dictionaryEntry><Definition gml:id="material.topsoil"><identifier codeSpace="#material">topsoil</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.made-ground"><identifier codeSpace="#material">made ground</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.peat"><identifier codeSpace="#material">peat</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.clay"><identifier codeSpace="#material">clay</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.silt"><identifier codeSpace="#material">silt</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.sand"><identifier codeSpace="#material">sand</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.gravel"><identifier codeSpace="#material">gravel</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.cobbles"><identifier codeSpace="#material">cobbles</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.boulders"><identifier codeSpace="#material">boulders</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.chalk"><identifier codeSpace="#material">chalk</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.mudstone"><identifier codeSpace="#material">mudstone</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.siltstone"><identifier codeSpace="#material">siltstone</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.sandstone"><identifier codeSpace="#material">sandstone</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.limestone"><identifier codeSpace="#material">limestone</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.claystone"><identifier codeSpace="#material">claystone</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.shale"><identifier codeSpace="#material">shale</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.coal"><identifier codeSpace="#material">coal</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.conglomerate"><identifier codeSpace="#material">conglomerate</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.breccia"><identifier codeSpace="#material">breccia</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.dolomite"><identifier codeSpace="#material">dolomite</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.dolostone"><identifier codeSpace="#material">dolostone</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.marl"><identifier codeSpace="#material">marl</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.ironstone"><identifier codeSpace="#material">ironstone</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.seatearth"><identifier codeSpace="#material">seatearth</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.gypsum"><identifier codeSpace="#material">gypsum</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.greywacke"><identifier codeSpace="#material">greywacke</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.granite"><identifier codeSpace="#material">granite</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.granodiorite"><identifier codeSpace="#material">granodiorite</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.diorite"><identifier codeSpace="#material">diorite</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.gabbro"><identifier codeSpace="#material">gabbro</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.dolerite"><identifier codeSpace="#material">dolerite</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.basalt"><identifier codeSpace="#material">basalt</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.andesite"><identifier codeSpace="#material">andesite</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.rhyolite"><identifier codeSpace="#material">rhyolite</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.tuff"><identifier codeSpace="#material">tuff</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.gneiss"><identifier codeSpace="#material">gneiss</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.schist"><identifier codeSpace="#material">schist</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.slate"><identifier codeSpace="#material">slate</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.phyllite"><identifier codeSpace="#material">phyllite</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.quartzite"><identifier codeSpace="#material">quartzite</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.marble"><identifier codeSpace="#material">marble</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.psammite"><identifier codeSpace="#material">psammite</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.pelite"><identifier codeSpace="#material">pelite</identifier></Definition></dictionaryEntry>
      <dictionaryEntry><Definition gml:id="material.rock"><identifier codeSpace="#material">rock</identifier></Definition></dictionaryEntry>
    </Dictionary>
  </dictionaryEntry>
</Dictionary>
