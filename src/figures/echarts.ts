// The parts of ECharts that our figures use. Each host adds its own renderer.
import { CustomChart, HeatmapChart, LineChart, ScatterChart } from 'echarts/charts'
import { GraphicComponent, GridComponent, TooltipComponent, VisualMapContinuousComponent } from 'echarts/components'
import { use } from 'echarts/core'

use([
  CustomChart,
  HeatmapChart,
  LineChart,
  ScatterChart,
  GraphicComponent,
  GridComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
])

export { type ECharts, init, use } from 'echarts/core'
